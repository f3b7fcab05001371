// "Blocks": sequences, and the kinds that hold sequences in turn.
#pragma once

#include "reference/codes.hpp"

namespace huff::reference {

/// Where a sequence stands, which decides what it may hold.
struct Context {
    Features& used;
    unsigned version = newest_version;
    /// The name of the kind of block around this sequence; empty for a chunk's outermost one.
    std::string_view parent = {};
    bool inside_runs = false;
    bool inside_matches = false;
    /// The number of transforms around this sequence.
    unsigned depth = 0;
    /// What the sequences inside transforms may still produce. read_body() sets it.
    std::size_t* budget = nullptr;
};

/// The sequence of `size` bytes that fills `body`. `tree` is the stream header's, or null.
Bytes read_body(View body, std::size_t size, const Node* tree, const Context& context);

Bytes read_sequence(Reader& in, std::size_t size, const Context& context,
                    const Node* current_tree = nullptr);

// These read the content of a block of `size` bytes. `inner` is the context of its sequences.

Bytes read_runs(Reader& in, std::size_t size, const Context& inner);
Bytes read_planes(Reader& in, std::size_t size, const Context& inner);
Bytes read_predicted(Reader& in, std::size_t size, const Context& inner);
Bytes read_columns(Reader& in, std::size_t size, const Context& inner);
Bytes read_calls(Reader& in, std::size_t size, const Context& inner);
Bytes read_sorted(Reader& in, std::size_t size, const Context& inner);
/// `earlier` is what the block's own sequence has produced before it.
Bytes read_matches(Reader& in, std::size_t size, View earlier, const Context& inner);

/// A byte of runs or matches, with its escape if it is 255.
inline std::size_t extend(Reader& in, std::uint8_t byte, std::string_view feature, Features& used) {
    if (byte < 255) {
        return byte;
    }
    used.insert(feature);
    const std::uint64_t escape = in.varint();
    // Anything larger breaks a later rule too; refusing it here keeps the sums from wrapping.
    must(escape <= largest_capacity, "an escape must fit its block");
    return byte + static_cast<std::size_t>(escape);
}

} // namespace huff::reference
