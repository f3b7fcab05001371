// This system's users and groups. Only one thread at a time may look them up.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace huff::cli::os {

enum class AccountKind { user, group };

/// The user who owns the files that this process creates.
[[nodiscard]] std::uint32_t current_user();

[[nodiscard]] std::optional<std::uint32_t> account_id(AccountKind kind, const std::string& name);
/// Empty if the number has no name.
[[nodiscard]] std::string account_name(AccountKind kind, std::uint32_t id);

[[nodiscard]] bool is_in_group(std::uint32_t user, std::uint32_t group);

} // namespace huff::cli::os
