#include "archive/extracting/attribute_policy.hpp"

#include "io/descriptor.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

namespace huff::cli::tar {

AttributePolicy::AttributePolicy(const ExtractRequest& request)
    : request_(request), accounts_(request.numeric_owner) {
    if (request.no_same_permissions) {
        const mode_t umask = ::umask(0);
        ::umask(umask);
        withheld_bits_ = static_cast<mode_t>(umask | S_ISUID | S_ISGID | S_ISVTX);
    } else if (!request.privileged) {
        withheld_bits_ = S_ISUID | S_ISGID;
    }
}

Attributes AttributePolicy::attributes_of(const Member& member) {
    Attributes attributes;
    attributes.mode = without(member.extended.safe_mode(member.mode), withheld_bits_);
    attributes.keeps_local_acls = request_.no_xattrs || request_.no_same_permissions;
    attributes.modified = member.modified;
    if (request_.privileged) {
        attributes.owner = Owner{accounts_.user_id(member.user), accounts_.group_id(member.group)};
    }
    if (!request_.no_xattrs && !member.extended.empty()) {
        attributes.rare = rare_attributes_of(member);
    }
    return attributes;
}

std::shared_ptr<const RareAttributes> AttributePolicy::rare_attributes_of(const Member& member) {
    const ExtendedAttributes& stored = member.extended;
    auto rare = std::make_shared<RareAttributes>();
    if (stored.has_malformed_acl) {
        rare->acl_problem = "it is malformed";
    } else {
        Acl access_acl = stored.access_acl;
        limit_acl(access_acl, without(mode_bits, withheld_bits_));
        rare->access_acl = local_acl(std::move(access_acl), rare->acl_problem);
        rare->default_acl = local_acl(stored.default_acl, rare->acl_problem);
    }
    for (const auto& [name, value] : stored.xattrs) {
        if (name.starts_with("user.")) {
            rare->user_xattrs.emplace_back(name, value);
        } else if (request_.privileged) {
            rare->privileged_xattrs.emplace_back(name, value);
        }
    }
    return rare;
}

/// The list as the system takes it. If an account in it is unknown, sets `problem` and returns no
/// list at all, since the entry may be one that shuts that account out.
std::string AttributePolicy::local_acl(Acl acl, std::string& problem) {
    if (const std::optional<std::string> unknown = accounts_.localize(acl)) {
        problem = fmt::format("this system has no account called {}", printable(*unknown));
        return {};
    }
    return acl.empty() ? "" : format_acl_xattr(std::move(acl));
}

} // namespace huff::cli::tar
