// The ways of showing an analysis. Each is in the source file of its name, and returns whole lines.
#pragma once

#include "explain/analysis.hpp"
#include "explain/style.hpp"

#include <string>

namespace huff::cli::explain {

/// A row per byte value, or only the commonest if there are many and `all` is false.
[[nodiscard]] std::string table_view(const Analysis& analysis, bool all, const Style& style);

/// Entropy, efficiency and sizes.
[[nodiscard]] std::string summary_view(const Analysis& analysis, const Style& style);

/// The merges of Huffman's algorithm, the arrays they leave, and the way from there to the codes.
[[nodiscard]] std::string steps_view(const Analysis& analysis, const Style& style);

/// The tree of the codes, lying on its side.
[[nodiscard]] std::string tree_view(const Analysis& analysis, const Style& style);

/// The start of the payload, by symbol and by byte.
[[nodiscard]] std::string bits_view(const Analysis& analysis, const Style& style);

/// The tree of the codes as an SVG document.
[[nodiscard]] std::string svg_view(const Analysis& analysis);

/// The tree of the codes as Graphviz source.
[[nodiscard]] std::string dot_view(const Analysis& analysis);

[[nodiscard]] std::string json_view(const Analysis& analysis);

} // namespace huff::cli::explain
