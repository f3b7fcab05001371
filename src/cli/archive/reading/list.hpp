// `huff l`, once its arguments are parsed.
#pragma once

#include "archive/reading/selection.hpp"

#include <huff/options.hpp>

#include <optional>
#include <string>

namespace huff::cli::tar {

struct ListRequest {
    std::string archive;
    MemberChoice members;
    bool json = false;
    bool owners = false;
    bool numeric_owner = false;
    bool salvage = false;
    Options options; ///< Only the threads count.

    bool compare = false;
    std::optional<std::string> folder; ///< This and the next two are only for `compare`.
    bool dereference = false;
    bool no_xattrs = false;
};

/// Returns the exit status.
int list(const ListRequest& request);

} // namespace huff::cli::tar
