#include "reference/blocks.hpp"

namespace huff::reference {
namespace {

enum Kind {
    stored,
    repeat,
    serial,
    serial_same_tree,
    pivot,
    pivot_same_tree,
    runs,
    planes,
    matches,
    predicted,
    columns,
    calls,
    sorted
};
constexpr std::array kind_names{
    "stored", "repeat",  "serial",    "serial-same-tree", "pivot", "pivot-same-tree", "runs",
    "planes", "matches", "predicted", "columns",          "calls", "sorted"};

/// The context inside a block of this kind, which must be allowed where it stands.
Context enter(Kind kind, const Context& outer) {
    if (outer.version >= 3) {
        must(kind < runs || outer.depth <= 5, "a transform must stand inside at most five");
    } else {
        must((kind != planes && kind != predicted) || outer.parent.empty(),
             "planes and predicted blocks must stand in the outermost sequence");
        must(kind != runs || !outer.inside_runs, "runs must not stand inside runs");
        must(kind != matches || !outer.inside_matches, "matches must not stand inside matches");
    }

    outer.used.insert(kind_names[kind]);
    if (outer.depth == 6) {
        outer.used.insert("six-transforms");
    }
    if ((kind == runs || kind == matches) && !outer.parent.empty()) {
        // Features do not own their names, so this takes the one that all_features() points to.
        const std::string nesting =
            std::string(kind_names[kind]).append("-in-").append(outer.parent);
        static const Features known = all_features();
        if (const auto name = known.find(nesting); name != known.end()) {
            outer.used.insert(*name);
        }
    }
    return {.used = outer.used,
            .version = outer.version,
            .parent = kind_names[kind],
            .inside_runs = outer.inside_runs || kind == runs,
            .inside_matches = outer.inside_matches || kind == matches,
            .depth = outer.depth + 1,
            .budget = outer.budget};
}

Bytes read_content(Reader& in, Kind kind, std::size_t size, const Node* tree, View earlier,
                   const Context& inner) {
    Bytes out;
    switch (kind) {
    case stored: {
        const View bytes = in.bytes(size);
        out.assign(bytes.begin(), bytes.end());
        break;
    }
    case repeat:
        out.assign(size, in.u8());
        break;
    case serial:
    case serial_same_tree:
        must(tree != nullptr, "the current tree must exist");
        out = read_serial_payload(in, *tree, size);
        break;
    case pivot:
    case pivot_same_tree:
        must(tree != nullptr, "the current tree must exist");
        out = read_pivot_payload(in, *tree, size, inner.used);
        break;
    case runs:
        out = read_runs(in, size, inner);
        break;
    case planes:
        out = read_planes(in, size, inner);
        break;
    case matches:
        out = read_matches(in, size, earlier, inner);
        break;
    case predicted:
        out = read_predicted(in, size, inner);
        break;
    case columns:
        out = read_columns(in, size, inner);
        break;
    case calls:
        out = read_calls(in, size, inner);
        break;
    case sorted:
        out = read_sorted(in, size, inner);
        break;
    }
    return out;
}

} // namespace

Bytes read_sequence(Reader& in, std::size_t size, const Context& context,
                    const Node* current_tree) {
    const Kind highest_kind = std::array{planes, predicted, sorted}.at(context.version - 1);
    must(size <= largest_capacity, "a sequence must produce at most 16 C bytes");
    if (context.version >= 3 && context.depth > 0) {
        must(size <= *context.budget, "inner sequences must produce at most 8 n + 4096 bytes");
        *context.budget -= size;
    }
    Bytes out;
    std::unique_ptr<Node> own_tree;
    while (out.size() < size) {
        const std::uint64_t head = in.varint();
        must(head % 16 <= highest_kind, "the block kind is reserved", Fault::newer_format);
        const auto kind = static_cast<Kind>(head % 16);
        const Context inner = enter(kind, context);

        const std::size_t left = size - out.size();
        must(head / 16 < left, "a block's size must be less than what is left");
        const std::size_t block_size = head / 16 == 0 ? left : static_cast<std::size_t>(head / 16);

        if (kind == serial || kind == pivot) {
            own_tree = read_tree(in, context.used);
            current_tree = own_tree.get();
        }
        const Bytes block = read_content(in, kind, block_size, current_tree, out, inner);
        out.insert(out.end(), block.begin(), block.end());
    }
    return out;
}

Bytes read_body(View body, std::size_t size, const Node* tree, const Context& context) {
    Reader in(body, Fault::damaged);
    std::size_t budget = 8 * size + 4096;
    Context outermost = context;
    outermost.budget = &budget;
    Bytes out = read_sequence(in, size, outermost, tree);
    if (budget == 0) {
        context.used.insert("whole-budget");
    }
    must(in.at_end(), "the sequence must end where the body does");
    return out;
}

Bytes decode_body(View body, std::size_t size) {
    Features ignored;
    return read_body(body, size, nullptr, {ignored});
}

} // namespace huff::reference
