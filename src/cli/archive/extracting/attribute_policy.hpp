// Which of a member's attributes are restored, and for which of this system's accounts.
#pragma once

#include "archive/extracting/attributes.hpp"
#include "archive/extracting/extract.hpp"
#include "archive/local_accounts.hpp"
#include "archive/reading/member.hpp"

namespace huff::cli::tar {

class AttributePolicy {
public:
    /// It must be made before any thread creates files, since reading the umask changes it briefly.
    explicit AttributePolicy(const ExtractRequest& request);

    Attributes attributes_of(const Member& member);

private:
    std::shared_ptr<const RareAttributes> rare_attributes_of(const Member& member);
    std::string local_acl(Acl acl, std::string& problem);

    const ExtractRequest& request_;
    mode_t withheld_bits_ = 0; ///< The bits that are cleared in every restored mode.
    LocalAccounts accounts_;
};

} // namespace huff::cli::tar
