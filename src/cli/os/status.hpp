// What the system knows about a file, apart from its content.
#pragma once

#include <cstdint>
#include <optional>
#include <tuple>

namespace huff::cli::os {

enum class FileType : std::uint8_t {
    unknown,
    regular,
    folder,
    symlink,
    fifo,
    socket,
    character_device,
    block_device,
};

[[nodiscard]] constexpr bool is_device(FileType type) {
    return type == FileType::character_device || type == FileType::block_device;
}

/// The twelve bits that chmod sets, as tar stores them. A system without them maps what it can.
using Mode = std::uint32_t;

inline constexpr Mode all_mode_bits = 07777;
inline constexpr Mode set_user_id_bit = 04000;
inline constexpr Mode set_group_id_bit = 02000;
inline constexpr Mode set_id_bits = set_user_id_bit | set_group_id_bit;
inline constexpr Mode all_rights = 0777;
inline constexpr Mode owner_rights = 0700;
inline constexpr Mode owner_may_write = 0200;
inline constexpr Mode owner_may_execute = 0100;
/// Only the owner may read and write the file.
inline constexpr Mode private_mode = 0600;

/// `mode` without the rights of the group and of others.
[[nodiscard]] constexpr Mode owner_only(Mode mode) {
    return mode & ~(all_rights & ~owner_rights);
}

inline constexpr unsigned read_right = 4;
inline constexpr unsigned write_right = 2;
inline constexpr unsigned execute_right = 1;
inline constexpr unsigned every_right = read_right | write_right | execute_right;

/// The last three octal digits of a mode, each of which is a set of those rights.
struct ModeRights {
    unsigned owner = 0;
    unsigned group = 0;
    unsigned other = 0;
};

[[nodiscard]] constexpr ModeRights rights_in(Mode mode) {
    return {mode >> 6U & every_right, mode >> 3U & every_right, mode & every_right};
}

[[nodiscard]] constexpr Mode mode_from(ModeRights rights) {
    return rights.owner << 6U | rights.group << 3U | rights.other;
}

/// Counts from the start of 1970 in UTC. The nanoseconds are never negative.
struct Time {
    std::int64_t seconds = 0;
    std::int64_t nanoseconds = 0;

    friend bool operator==(const Time&, const Time&) = default;
};

/// What tells one file from all others, under any of its names.
struct Inode {
    std::uint64_t file_system = 0;
    std::uint64_t number = 0;

    friend bool operator==(const Inode&, const Inode&) = default;
    friend bool operator<(const Inode& a, const Inode& b) {
        return std::tie(a.file_system, a.number) < std::tie(b.file_system, b.number);
    }
};

/// Which device a device file stands for.
struct DeviceNumber {
    std::uint32_t major_part = 0;
    std::uint32_t minor_part = 0;
};

struct Status {
    FileType type = FileType::unknown;
    Mode mode = 0;
    Inode inode;
    std::uint64_t size = 0;
    std::uint64_t size_on_disk = 0;
    std::uint64_t link_count = 0;
    std::uint32_t user = 0;
    std::uint32_t group = 0;
    Time accessed;
    Time modified;
    DeviceNumber device;

    [[nodiscard]] bool is_regular() const { return type == FileType::regular; }
    [[nodiscard]] bool is_folder() const { return type == FileType::folder; }
    [[nodiscard]] bool is_symlink() const { return type == FileType::symlink; }

    /// Nothing unless it is a regular file.
    [[nodiscard]] std::optional<std::uint64_t> regular_size() const {
        return is_regular() ? std::optional(size) : std::nullopt;
    }

    [[nodiscard]] bool was_modified_since(const Status& earlier) const {
        return size != earlier.size || modified != earlier.modified;
    }
};

} // namespace huff::cli::os
