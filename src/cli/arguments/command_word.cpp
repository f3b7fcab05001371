#include "arguments/command_word.hpp"

#include "batch/suffix.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <unistd.h>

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
        return "decompress"; // By its letters, it is as near to its opposite.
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

} // namespace

bool move_command_to_front(std::vector<std::string>& arguments) {
    const auto word = std::find_if(arguments.begin(), arguments.end(), [](const std::string& text) {
        // The options that need no command take only numbers and sizes as values.
        const auto first = static_cast<unsigned char>(text.c_str()[0]);
        return first != '-' && std::isdigit(first) == 0;
    });
    if (word == arguments.end()) {
        return false;
    }
    std::rotate(arguments.begin(), word, word + 1);
    return true;
}

std::string unknown_command_message(const std::string& word,
                                    const std::vector<std::string>& commands) {
    const std::string shown = printable(word);
    if (has_suffix(word)) {
        return fmt::format("'{0}' is not a command; to decompress it, run 'huff d {0}'", shown);
    }
    if (::access(word.c_str(), F_OK) == 0) {
        return fmt::format("'{0}' is not a command; to compress it, run 'huff c {0}'", shown);
    }
    if (const auto nearest = nearest_command(word, commands)) {
        return fmt::format("'{}' is not a command; did you mean 'huff {}'?", shown, *nearest);
    }
    return fmt::format("'{}' is not a command; 'huff --help' lists them", shown);
}

} // namespace huff::cli
