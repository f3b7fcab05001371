// `huff x`, once its arguments are parsed.
#pragma once

#include "ui/messages.hpp"

#include <huff/options.hpp>

#include <string>
#include <vector>

namespace huff::cli::tar {

struct ExtractRequest {
    std::string archive;
    std::vector<std::string> members; ///< None means all.
    std::string folder = ".";
    Options options; ///< max_output limits the sum of the extracted files' sizes.
    Verbosity verbosity = Verbosity::normal;
    bool force = false;
    bool privileged = false;
};

/// Returns the exit status. Changes the working directory.
int extract(const ExtractRequest& request);

} // namespace huff::cli::tar
