// Access control lists as the text that a tar holds.
#pragma once

#include "os/acl.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace huff::cli::tar {

/// Entries such as "user:ann:rw-", parted by commas or line ends. A fourth field may give the
/// account's number, as star and libarchive write it. Nothing if the text is malformed.
[[nodiscard]] std::optional<os::Acl> parse_acl_text(std::string_view text);
[[nodiscard]] std::string format_acl_text(const os::Acl& acl);

} // namespace huff::cli::tar
