// Everything that huff says. Results go to standard output and all else to standard error.
//
// Any thread may call these. The text is printed as it is: pass names through printable().
#pragma once

#include <string_view>

namespace huff::cli {

/// Errors and warnings are printed at every level.
enum class Verbosity {
    quiet,   ///< No progress bar and no summary.
    normal,  ///< Both, for long work on a terminal.
    verbose, ///< A line for every file.
};

/// Writes `text` to standard output, unbuffered. Throws Failure or ClosedPipe.
void print_result(std::string_view text);

/// "huff: message"
void print_error(std::string_view message);

/// "huff: warning: NAME: message". `name` is raw and gets escaped.
void print_warning(std::string_view name, std::string_view message);

/// A line without a prefix, such as a summary.
void print_note(std::string_view line);

/// Shows `line` at the bottom of the terminal until the next call or message. It must be
/// narrower than the terminal.
void show_status_line(std::string_view line);

void erase_status_line();

} // namespace huff::cli
