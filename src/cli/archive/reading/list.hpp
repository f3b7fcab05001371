// `huff l`, once its arguments are parsed.
#pragma once

#include "archive/reading/selection.hpp"

#include <string>

namespace huff::cli::tar {

struct ListRequest {
    std::string archive;
    MemberChoice members;
    bool json = false;
    bool owners = false;
    bool numeric_owner = false;
    bool salvage = false;
};

/// Returns the exit status.
int list(const ListRequest& request);

} // namespace huff::cli::tar
