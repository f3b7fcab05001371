// Options that several commands share, so that they read and behave the same everywhere.
#pragma once

#include "arguments/syntax.hpp"
#include "ui/messages.hpp"

#include <huff/options.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace huff::cli {

/// A decimal number from `least` to `most`. Throws a UsageError that names `option`.
[[nodiscard]] unsigned parse_number(std::string_view option, std::string_view text, unsigned least,
                                    unsigned most);

/// The levels, and the options that tune them or limit the format.
void add_level_options(Syntax& syntax, Options& options);

/// zstd wants --long again for decompressing. huff does not, but accepts it.
void accept_long_option(Syntax& syntax);

/// -T. Also sets the default, which is every usable core.
void add_threads_option(Syntax& syntax, Options& options);

/// --max-output.
void add_max_output_option(Syntax& syntax, Options& options,
                           std::string help = "Fail rather than decode more than SIZE bytes");

/// -q and -v.
void add_verbosity_options(Syntax& syntax, Verbosity& verbosity,
                           std::string verbose_help = "Report on every file");

/// -f.
void add_force_option(Syntax& syntax, bool& force);

/// --files-from and -0.
void add_file_list_options(Syntax& syntax, std::vector<std::string>& lists, bool& null_separated);

} // namespace huff::cli
