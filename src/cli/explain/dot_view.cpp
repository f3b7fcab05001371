#include "explain/code_tree.hpp"
#include "explain/notation.hpp"
#include "explain/views.hpp"

#include <fmt/format.h>

namespace huff::cli::explain {
namespace {

/// Graphviz reads both backslash escapes and HTML entities inside a quoted label.
std::string escape_label(std::string_view label) {
    std::string escaped;
    for (const char c : label) {
        if (c == '"' || c == '\\') {
            escaped += '\\';
        }
        escaped += c;
        if (c == '&') {
            escaped += "amp;";
        }
    }
    return escaped;
}

/// A node is named by its path: n, n0, n1, n00 and so on.
void describe(const CodeNode& node, const std::string& name, std::string& text) {
    if (node.symbol != nullptr) {
        const std::string& code = node.symbol->code;
        text += fmt::format("  {} [shape=box, label=\"{}\\n{}{}\"];\n", name,
                            escape_label(byte_label(node.symbol->byte)), node.weight,
                            code.empty() ? "" : "\\n" + code);
        return;
    }
    text += fmt::format("  {} [label=\"{}\"];\n", name, node.weight);
    for (std::size_t bit = 0; bit < node.children.size(); ++bit) {
        text += fmt::format("  {0} -> {0}{1} [label=\" {1}\"];\n", name, bit);
        describe(node.children[bit], name + std::to_string(bit), text);
    }
}

} // namespace

std::string dot_view(const Analysis& analysis) {
    std::string text = "digraph huffman {\n"
                       "  graph [ordering=out, fontname=monospace];\n"
                       "  node [fontname=monospace];\n"
                       "  edge [fontname=monospace, arrowhead=none];\n";
    constexpr std::size_t most_leaves_side_by_side = 24;
    if (analysis.symbols.size() > most_leaves_side_by_side) {
        text += "  graph [rankdir=LR, nodesep=0.1];\n";
    }
    if (analysis.symbols.empty()) {
        text += "  label=\"The input is empty.\";\n";
    } else {
        describe(build_code_tree(analysis.symbols), "n", text);
    }
    return text + "}\n";
}

} // namespace huff::cli::explain
