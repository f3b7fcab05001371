#include "arguments/dispatch.hpp"

#include "archive/command.hpp"
#include "arguments/command_word.hpp"
#include "arguments/file_commands.hpp"
#include "arguments/help.hpp"
#include "explain/command.hpp"
#include "failure.hpp"

#include <fmt/core.h>

#include <unistd.h>

#include <array>

namespace huff::cli {
namespace {

struct Command {
    std::string_view name;
    std::string_view letter; ///< Empty if it has no short form.
    std::string_view summary;
    int (*run)(const Invocation&);
};

constexpr std::array commands{
    Command{"compress", "c", "Compress a file, or many", compress_command},
    Command{"decompress", "d", "Restore a file, or many", decompress_command},
    Command{"test", "t", "Decode and verify, writing nothing", test_command},
    Command{"info", "", "Show sizes, ratio and chunks", info_command},
    Command{"archive", "a", "Pack files and folders into one archive", archive_command},
    Command{"list", "l", "Show the members of an archive", list_command},
    Command{"extract", "x", "Unpack an archive, or some of it", extract_command},
    Command{"explain", "", "Show the frequencies, tree, codes and bits", explain_command},
};

std::string overview() {
    std::string text = fmt::format("{}\nSubcommands:\n", help::introduction);
    for (const Command& command : commands) {
        const std::string names =
            fmt::format("{}{}{}", command.name, command.letter.empty() ? "" : ", ", command.letter);
        text += fmt::format("  {:28}{}\n", names, command.summary);
    }
    return text;
}

} // namespace

int run_command_line(std::vector<std::string> arguments) {
    if (arguments.empty() && ::isatty(STDIN_FILENO) != 0) {
        plain_command({"huff", overview(), {"--help"}});
        return exit_usage;
    }
    if (!move_command_to_front(arguments)) {
        return plain_command({"huff", overview(), arguments});
    }
    const std::string word = arguments.front();
    arguments.erase(arguments.begin());
    std::vector<std::string> names;
    for (const Command& command : commands) {
        if (word == command.name || (word == command.letter && !word.empty())) {
            return command.run({"huff " + word, std::string(command.summary), arguments});
        }
        names.emplace_back(command.name);
    }
    throw UsageError(unknown_command_message(word, names));
}

} // namespace huff::cli
