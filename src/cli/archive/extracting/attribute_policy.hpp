// Which of a member's attributes are restored, and for which of this system's accounts.
#pragma once

#include "archive/extracting/attributes.hpp"
#include "archive/extracting/extract.hpp"
#include "archive/local_accounts.hpp"
#include "tar/member.hpp"

namespace huff::cli::tar {

class AttributePolicy {
public:
    /// It must be made before any thread creates files, since reading the umask changes it briefly.
    explicit AttributePolicy(const ExtractRequest& request);

    Attributes attributes_of(const Member& member);

private:
    void add_extended(const ExtendedAttributes& stored, Attributes& attributes);

    const ExtractRequest& request_;
    os::Mode allowed_bits_ = os::all_mode_bits; ///< The others are cleared in every restored mode.
    LocalAccounts accounts_;
};

} // namespace huff::cli::tar
