// `huff a`, once its arguments are parsed.
#pragma once

#include "ui/messages.hpp"

#include <huff/options.hpp>

#include <string>
#include <vector>

namespace huff::cli::tar {

struct CreateRequest {
    std::string archive;
    std::vector<std::string> paths;
    std::string folder = "."; ///< Where relative `paths` start.
    std::vector<std::string> excluded_globs;
    Options options;
    Verbosity verbosity = Verbosity::normal;
    bool force = false;
};

/// Returns the exit status.
int create(const CreateRequest& request);

} // namespace huff::cli::tar
