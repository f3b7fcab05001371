#include "explain/code_tree.hpp"

namespace huff::cli::explain {

CodeNode build_code_tree(const std::vector<Symbol>& symbols) {
    CodeNode root;
    for (const Symbol& symbol : symbols) {
        CodeNode* node = &root;
        node->weight += symbol.count;
        for (const char bit : symbol.code) {
            node->children.resize(2);
            node = &node->children[bit == '1' ? 1 : 0];
            node->weight += symbol.count;
        }
        node->symbol = &symbol;
    }
    return root;
}

} // namespace huff::cli::explain
