// A member's access control lists and extended attributes, in the pax records that GNU tar has for
// them under --acls and --xattrs.
//
// libarchive can write these records too, but it escapes names in a way that GNU tar does not undo.
#pragma once

#include "os/acl.hpp"
#include "os/metadata.hpp"
#include "tar/raw_headers.hpp"

#include <string>
#include <vector>

namespace huff::cli::tar {

struct ExtendedAttributes : os::ExtendedMetadata {
    [[nodiscard]] bool empty() const {
        return access_acl.empty() && default_acl.empty() && xattrs.empty() && !has_malformed_acl;
    }

    /// Files the attribute under `xattrs`, or as a list if it is one.
    void add_xattr(const std::string& name, std::string value);

    /// `mode`, narrowed so that it can stand in for the access list.
    [[nodiscard]] os::Mode safe_mode(os::Mode mode) const;

    bool has_malformed_acl = false;
};

[[nodiscard]] ExtendedAttributes parse_extended_attributes(const std::vector<PaxRecord>& records);

/// The records, ready to be put into a pax header.
[[nodiscard]] std::string format_extended_attributes(const ExtendedAttributes& attributes);

} // namespace huff::cli::tar
