// What has to agree, besides the content, for a file to be the same as a member. What this
// system cannot keep does not count.
#pragma once

#include "tar/member.hpp"

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli::tar {

/// Each aspect, such as the size or the owner, is held as text, so that all are compared and hashed
/// alike.
class Aspects {
public:
    /// `member` is no hard link. Unless `with_xattrs`, its extended attributes do not count, and
    /// its access control list counts only as far as it narrows the mode.
    Aspects(const Member& member, bool with_xattrs);

    /// The names of the aspects that differ, such as "size". If the type does, it is the only one.
    [[nodiscard]] std::vector<std::string_view> differences(const Aspects& other) const;

    /// Equal only if there are no differences. It holds for one run of huff.
    [[nodiscard]] std::uint64_t hash() const;

private:
    static constexpr std::array<std::string_view, 9> aspect_names{
        "type", "size", "mtime", "mode", "owner", "target", "device", "acl", "xattrs"};

    std::array<std::string, aspect_names.size()> values_;
};

} // namespace huff::cli::tar
