// What the command line asked of c, d, t and info.
#pragma once

#include "ui/messages.hpp"

#include <huff/options.hpp>
#include <huff/range.hpp>

#include <optional>
#include <string>
#include <vector>

namespace huff::cli {

struct Settings {
    // Which files.
    std::vector<std::string> paths;
    bool has_no_command = false; ///< Every path is then an input, "-" included.
    bool multiple = false;
    bool recursive = false;
    bool dereference = false;
    std::vector<std::string> file_lists;
    bool null_separated = false;
    /// "-90" may be level 90, or -9 and -0. It counts as both if a list has NUL bytes.
    bool may_be_null_separated = false;

    // Where the results go.
    std::optional<std::string> output;
    std::optional<std::string> output_dir;
    bool to_stdout = false;
    bool force = false;
    bool remove_source = false;
    bool sparse = true;

    // How they are made.
    Options codec{.window_limit = max_window};
    bool single_tree = false;
    std::optional<Range> range;
    bool salvage = false;

    // What is said.
    Verbosity verbosity = Verbosity::normal;
    bool json = false;

    /// Whether an option has made every path an input, instead of IN and OUT.
    [[nodiscard]] bool asks_for_batch() const {
        return multiple || recursive || !file_lists.empty() || output_dir.has_value();
    }
};

} // namespace huff::cli
