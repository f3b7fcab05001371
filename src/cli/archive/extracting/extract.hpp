// `huff x`, once its arguments are parsed.
#pragma once

#include "archive/reading/selection.hpp"
#include "ui/messages.hpp"

#include <huff/options.hpp>

#include <string>

namespace huff::cli::tar {

enum class HoleMaking {
    never,
    as_recorded,  ///< Where the archive says that the file had one.
    for_all_zeros ///< Also for disk blocks of zeros that it holds as data.
};

struct ExtractRequest {
    std::string archive;
    MemberChoice members;
    std::string folder = ".";
    unsigned stripped_components = 0;
    Options options; ///< max_output limits the sum of the extracted files' sizes.
    Verbosity verbosity = Verbosity::normal;
    bool force = false;
    bool skip_old_files = false;
    bool privileged = false;
    bool numeric_owner = false;
    bool no_same_permissions = false;
    bool no_xattrs = false;
    HoleMaking holes = HoleMaking::as_recorded;
    bool salvage = false;
    bool to_stdout = false;
};

/// Returns the exit status.
int extract(const ExtractRequest& request);

} // namespace huff::cli::tar
