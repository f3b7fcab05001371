#include "arguments/command_word.hpp"

#include "arguments/tokens.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <optional>
#include <utility>

namespace huff::cli {
namespace {

/// The fewest insertions, deletions and replacements that turn `a` into `b`.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), std::size_t{0});
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 1; i < row.size(); ++i) {
            const std::size_t replaced = diagonal + (letter == b[i - 1] ? 0 : 1);
            diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
        }
    }
    return row.back();
}

std::optional<std::string> nearest_command(std::string word,
                                           const std::vector<std::string>& commands) {
    for (char& letter : word) {
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    }
    if (word == "uncompress") {
        return "decompress"; // By edit distance, "compress" would be just as near.
    }
    std::optional<std::string> nearest;
    std::size_t distance_to_beat = 3;
    for (const std::string& command : commands) {
        const bool abbreviates = !word.empty() && command.starts_with(word);
        const std::size_t distance = abbreviates ? 0 : edit_distance(word, command);
        if (distance < distance_to_beat) {
            distance_to_beat = distance;
            nearest = command;
        }
    }
    return nearest;
}

/// What to type instead of one of tar's words, such as "xvf".
std::optional<std::string> instead_of_tar_word(const std::string& word) {
    if (word.size() < 2 || word.find_first_not_of("vzjJapf", 1) != std::string::npos ||
        word.find('f') == std::string::npos) {
        return std::nullopt;
    }
    switch (word.front()) {
    case 'c':
        return "a ARCHIVE PATH...";
    case 't':
        return "l ARCHIVE";
    case 'x':
        return "x ARCHIVE";
    default:
        return std::nullopt;
    }
}

} // namespace

std::optional<std::size_t> find_first_word(const std::vector<std::string>& arguments,
                                           const Syntax& syntax) {
    bool follows_unknown = false;
    for (const Token& token : tokenize(arguments, syntax)) {
        // The command is not known yet, so an unknown option may be one of its own that takes a
        // value. A number after it is taken for that value, as in "huff -C 2024 x ARCHIVE".
        const bool is_value =
            follows_unknown && std::isdigit(static_cast<unsigned char>(token.text[0])) != 0;
        if (token.kind == Token::Kind::operand && !is_value) {
            return token.position;
        }
        follows_unknown = token.kind == Token::Kind::unknown;
    }
    return std::nullopt;
}

std::string unknown_command_message(const std::string& word,
                                    const std::vector<std::string>& commands) {
    std::optional<std::string> likely = instead_of_tar_word(word);
    if (!likely) {
        likely = nearest_command(word, commands);
    }
    return fmt::format("'{}' is not a command, and no such file exists; {}", printable(word),
                       likely ? fmt::format("did you mean 'huff {}'?", *likely)
                              : "check the path, or see the commands: 'huff --help' lists them");
}

} // namespace huff::cli
