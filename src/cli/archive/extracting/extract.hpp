// `huff x`, once its arguments are parsed.
#pragma once

#include "archive/reading/selection.hpp"
#include "ui/messages.hpp"

#include <huff/options.hpp>

#include <string>

namespace huff::cli::tar {

struct ExtractRequest {
    std::string archive;
    MemberChoice members;
    std::string folder = ".";
    unsigned stripped_components = 0;
    Options options; ///< max_output limits the sum of the extracted files' sizes.
    Verbosity verbosity = Verbosity::normal;
    bool force = false;
    bool privileged = false;
    bool sparse = true;
    bool to_stdout = false;
};

/// Returns the exit status.
int extract(const ExtractRequest& request);

} // namespace huff::cli::tar
