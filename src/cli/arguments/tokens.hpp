// Tells options, their values and operands apart, by the rules of getopt.
//
// Left to itself, CLI11 lets "--name=" take the next argument as its value, reads "-k-rm" as
// "-k --rm" and "-11" as "-1 -1", and takes an unknown "-9" or "-!" for a file's name.
#pragma once

#include "arguments/syntax.hpp"

#include <optional>
#include <string>
#include <vector>

namespace huff::cli {

struct Token {
    enum class Kind {
        option,  ///< One that the syntax has.
        unknown, ///< Looks like an option, but is none.
        number,  ///< The digits of "-19", if the syntax takes a number.
        operand,
        quoted, ///< An operand after "--", which can be nothing but a name.
    };

    Kind kind;
    std::string text;
    std::size_t position; ///< Of the argument that it comes from.
    std::optional<std::string> value{};
};

/// One token for each option of a bundle such as "-dcT2".
[[nodiscard]] std::vector<Token> tokenize(const std::vector<std::string>& arguments,
                                          const Syntax& syntax);

} // namespace huff::cli
