#include "arguments/tokens.hpp"

#include <algorithm>

namespace huff::cli {
namespace {

class Tokenizer {
public:
    Tokenizer(const std::vector<std::string>& arguments, const Syntax& syntax)
        : arguments_(arguments), syntax_(syntax) {}

    std::vector<Token> run() {
        bool is_quoted = false;
        for (; position_ < arguments_.size(); ++position_) {
            const std::string& argument = arguments_[position_];
            if (is_quoted) {
                add(Token::Kind::quoted, argument);
            } else if (argument == "--") {
                is_quoted = true;
            } else if (argument.starts_with("--")) {
                read_long_option(argument);
            } else if (argument.starts_with('-') && argument.size() > 1) {
                read_bundle(argument);
            } else {
                add(Token::Kind::operand, argument);
            }
        }
        return std::move(tokens_);
    }

private:
    void read_long_option(const std::string& argument) {
        const std::size_t equals = argument.find('=');
        const std::string name = argument.substr(0, equals);
        const Syntax::Option* const option = syntax_.find(name);
        if (option == nullptr) {
            add(Token::Kind::unknown, name);
            return;
        }
        add(Token::Kind::option, name);
        if (equals != std::string::npos) {
            tokens_.back().value = argument.substr(equals + 1);
        } else if (!option->value_name.empty()) {
            take_next_as_value();
        }
    }

    void read_bundle(const std::string& argument) {
        for (std::size_t at = 1; at < argument.size();) {
            const std::size_t digits =
                std::min(argument.find_first_not_of("0123456789", at), argument.size()) - at;
            // A leading zero is the option -0.
            if (syntax_.take_number && digits > 0 && argument[at] != '0') {
                add(Token::Kind::number, argument.substr(at, digits));
                at += digits;
                continue;
            }
            const std::string name{'-', argument[at++]};
            const Syntax::Option* const option = syntax_.find(name);
            if (option == nullptr) {
                add(Token::Kind::unknown, name);
                return;
            }
            add(Token::Kind::option, name);
            if (!option->value_name.empty()) {
                if (at < argument.size()) {
                    tokens_.back().value = argument.substr(at);
                } else {
                    take_next_as_value();
                }
                return;
            }
        }
    }

    void take_next_as_value() {
        if (position_ + 1 < arguments_.size()) {
            tokens_.back().value = arguments_[++position_];
        }
    }

    void add(Token::Kind kind, const std::string& text) {
        tokens_.push_back({.kind = kind, .text = text, .position = position_});
    }

    const std::vector<std::string>& arguments_;
    const Syntax& syntax_;
    std::size_t position_ = 0;
    std::vector<Token> tokens_;
};

} // namespace

std::vector<Token> tokenize(const std::vector<std::string>& arguments, const Syntax& syntax) {
    return Tokenizer(arguments, syntax).run();
}

} // namespace huff::cli
