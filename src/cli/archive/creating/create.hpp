// `huff a`, once its arguments are parsed.
#pragma once

#include "ui/messages.hpp"

#include <huff/options.hpp>

#include <optional>
#include <string>
#include <vector>

namespace huff::cli::tar {

struct CreateRequest {
    std::string archive;
    std::vector<std::string> paths; ///< Without any, or a list, `archive` is a folder to pack.
    std::vector<std::string> file_lists;
    bool null_separated = false;
    std::optional<std::string> folder; ///< Where relative paths start.
    bool dereference = false;
    bool no_recursion = false;
    bool one_file_system = false;
    bool numeric_owner = false;
    bool no_xattrs = false;
    bool reproducible = false;
    bool normalize_modes = false;
    bool exclude_caches = false;
    bool ignore_failed_read = false;
    bool ignore_changed = false;
    std::vector<std::string> excluded_globs;
    Options options;
    Verbosity verbosity = Verbosity::normal;
    bool force = false;
    bool append = false;
    bool update = false; ///< It implies `append`.
};

/// Returns the exit status.
int create(CreateRequest request);

} // namespace huff::cli::tar
