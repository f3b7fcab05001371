// The tree that the written codes spell out.
//
// build_tree() decides only how deep each byte lies. The codes are then dealt out afresh from
// those depths, so a drawing whose edges are to match the payload must start from the codes.
#pragma once

#include "explain/analysis.hpp"

#include <cstdint>
#include <vector>

namespace huff::cli::explain {

struct CodeNode {
    std::uint64_t weight = 0;
    const Symbol* symbol = nullptr; ///< Set for a leaf.
    std::vector<CodeNode> children; ///< Otherwise two, indexed by the bit that leads to them.
};

/// The root, which points into `symbols`. With no symbols, it has no symbol and no children.
[[nodiscard]] CodeNode build_code_tree(const std::vector<Symbol>& symbols);

} // namespace huff::cli::explain
