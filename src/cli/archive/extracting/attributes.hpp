// Restoring a member's mode, time, owner, access control lists and extended attributes.
#pragma once

#include "os/metadata.hpp"

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli::tar {

struct Attributes {
    os::Metadata metadata;
    /// Why a list of the member is not in `metadata`. It is a pointer to save room, as it is nearly
    /// always null.
    std::shared_ptr<const std::string> acl_problem{};

    /// Takes the result of os::apply_metadata(). Throws a Failure if an attribute was refused. Of
    /// lists and extended attributes that the target cannot hold, it only warns, and once in all.
    void report(const std::vector<os::Refusal>& refusals, std::string_view name) const;

    /// Applies them and reports.
    void restore(const os::Subject& subject, std::string_view name) const {
        report(os::apply_metadata(subject, metadata), name);
    }
};

} // namespace huff::cli::tar
