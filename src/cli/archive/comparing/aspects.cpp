#include "archive/comparing/aspects.hpp"

#include "os/traits.hpp"
#include "tar/name_table.hpp"

#include <fmt/core.h>

namespace huff::cli::tar {
namespace {

/// With its length in front, text cannot be mistaken for a part of what follows it.
std::string delimited(const std::string& text) {
    return fmt::format("{}:{}", text.size(), text);
}

std::string describe_acls(const ExtendedAttributes& extended) {
    return delimited(os::format_acl_xattr(extended.access_acl)) +
           os::format_acl_xattr(extended.default_acl);
}

std::string describe_xattrs(const ExtendedAttributes& extended) {
    std::string text;
    for (const auto& [name, value] : extended.xattrs) {
        text += delimited(name) + delimited(value);
    }
    return text;
}

} // namespace

Aspects::Aspects(const Member& member, bool with_xattrs)
    : values_{
          std::to_string(static_cast<int>(member.type)),
          member.type == os::FileType::regular ? std::to_string(member.size) : "",
          format_pax_time(os::kept_time(member.modified)),
          // A symlink's mode means nothing, and differs between systems.
          member.type == os::FileType::symlink
              ? ""
              : std::to_string(os::kept_mode(member.type, member.extended.safe_mode(member.mode))),
          os::traits.has_owners ? fmt::format("{}:{}", member.user.id, member.group.id) : "",
          member.link_target,
          os::is_device(member.type)
              ? fmt::format("{}:{}", member.device.major_part, member.device.minor_part)
              : "",
          with_xattrs && os::traits.has_owners ? describe_acls(member.extended) : "",
          with_xattrs && os::traits.has_owners ? describe_xattrs(member.extended) : ""} {}

std::vector<std::string_view> Aspects::differences(const Aspects& other) const {
    if (values_.front() != other.values_.front()) {
        return {aspect_names.front()};
    }
    std::vector<std::string_view> names;
    for (std::size_t aspect = 0; aspect < values_.size(); ++aspect) {
        if (values_[aspect] != other.values_[aspect]) {
            names.push_back(aspect_names[aspect]);
        }
    }
    return names;
}

std::uint64_t Aspects::hash() const {
    std::string all;
    for (const std::string& aspect : values_) {
        all += delimited(aspect);
    }
    return NameHash(all).high;
}

} // namespace huff::cli::tar
