#include "explain/code_tree.hpp"
#include "explain/notation.hpp"
#include "explain/views.hpp"

#include <fmt/format.h>

namespace huff::cli::explain {
namespace {

/// Appends the rest of the node's own line, then its subtrees behind `indent`.
void draw(const CodeNode& node, const std::string& indent, const Style& style, std::string& text) {
    text += fmt::format("({})", node.weight);
    if (node.symbol != nullptr) {
        text += ' ' + style.strong(byte_label(node.symbol->byte));
        if (!node.symbol->code.empty()) {
            text += " = " + style.accent(node.symbol->code);
        }
    }
    text += '\n';
    if (node.children.empty()) {
        return;
    }
    const std::string dash = style.unicode ? "─" : "-";
    text += indent + (style.unicode ? "├" : "+") + dash + style.accent("0") + dash;
    draw(node.children[0], indent + (style.unicode ? "│    " : "|    "), style, text);
    text += indent + (style.unicode ? "└" : "`") + dash + style.accent("1") + dash;
    draw(node.children[1], indent + "     ", style, text);
}

} // namespace

std::string tree_view(const Analysis& analysis, const Style& style) {
    std::string text = style.strong("Tree of the canonical codes") + '\n';
    if (analysis.symbols.empty()) {
        return text + "None: the input is empty.\n";
    }
    draw(build_code_tree(analysis.symbols), " ", style, text);
    return text;
}

} // namespace huff::cli::explain
