#include "explain/columns.hpp"
#include "explain/notation.hpp"
#include "explain/views.hpp"

#include <fmt/format.h>

namespace huff::cli::explain {
namespace {

std::string node_name(const Tree& tree, std::size_t node) {
    return node < tree.leaf_count ? byte_label(tree.byte[node]) : fmt::format("node {}", node);
}

std::string list_merges(const Tree& tree, const Style& style) {
    std::vector<Row> rows;
    for (std::size_t node = tree.leaf_count; node < tree.node_count; ++node) {
        const Tree::Node left = tree.left[node];
        const Tree::Node right = tree.right[node];
        rows.push_back(
            {std::to_string(node - tree.leaf_count + 1), node_name(tree, left),
             node_name(tree, right),
             fmt::format("{} + {} = {}", tree.weight[left], tree.weight[right], tree.weight[node]),
             node_name(tree, node)});
    }
    using Kind = Column::Kind;
    return align_columns({{"step", Kind::number},
                          {"left", Kind::text},
                          {"right", Kind::text},
                          {"weight", Kind::text},
                          {"makes", Kind::text}},
                         rows, style);
}

std::string list_arrays(const Tree& tree, const Style& style) {
    const auto link = [](Tree::Node node) {
        return node == Tree::none ? "-" : std::to_string(node);
    };
    std::vector<Row> rows;
    rows.reserve(tree.node_count);
    for (std::size_t node = 0; node < tree.node_count; ++node) {
        rows.push_back({std::to_string(node), node < tree.leaf_count ? node_name(tree, node) : "",
                        std::to_string(tree.weight[node]), link(tree.parent[node]),
                        link(tree.left[node]), link(tree.right[node])});
    }
    using Kind = Column::Kind;
    return align_columns({{"node", Kind::number},
                          {"byte", Kind::text},
                          {"weight", Kind::number},
                          {"parent", Kind::number},
                          {"left", Kind::number},
                          {"right", Kind::number}},
                         rows, style);
}

/// The textbook's code for a leaf, found by climbing to the root.
std::string path_to(const Tree& tree, std::size_t node) {
    std::string path;
    for (; tree.parent[node] != Tree::none; node = tree.parent[node]) {
        path.insert(path.begin(), tree.left[tree.parent[node]] == node ? '0' : '1');
    }
    return path;
}

std::string list_codes(const Tree& tree, const Analysis& analysis, const Style& style) {
    std::vector<Row> rows;
    bool limited = false;
    for (std::size_t leaf = tree.leaf_count; leaf-- > 0;) {
        const std::string path = path_to(tree, leaf);
        limited = limited || path.size() > max_code_length;
        rows.push_back({node_name(tree, leaf), path, std::to_string(path.size()),
                        analysis.code_of(tree.byte[leaf])});
    }
    std::string text =
        "The path from the root to a leaf (left 0, right 1) is the textbook's code.\n"
        "A file stores only the lengths, so huff deals out canonical codes of those\n"
        "lengths, which a decoder can rebuild. All other views show these codes.\n";
    if (limited) {
        text += fmt::format("Here a path passes the limit of {} bits, so the lengths are the best "
                            "within it.\n",
                            max_code_length);
    }
    using Kind = Column::Kind;
    return text + align_columns({{"byte", Kind::text},
                                 {"path", Kind::text},
                                 {"length", Kind::number},
                                 {"code", Kind::code}},
                                rows, style);
}

} // namespace

std::string steps_view(const Analysis& analysis, const Style& style) {
    const Tree tree = build_tree(analysis.counts);
    std::string text = style.strong("Merges") + '\n';
    if (tree.leaf_count < 2) {
        text += "None: a merge needs two byte values.\n";
    } else {
        text += "Each step joins the two lightest nodes that have no parent yet.\n";
        text += list_merges(tree, style);
    }
    if (tree.leaf_count >= 1) {
        text += '\n' + style.strong("Parent and child arrays") + '\n' + list_arrays(tree, style);
    }
    if (tree.leaf_count >= 2) {
        text += '\n' + style.strong("From paths to codes") + '\n';
        text += list_codes(tree, analysis, style);
    }
    return text;
}

} // namespace huff::cli::explain
