// What an archive says about one of its members.
#pragma once

#include "tar/extended_attributes.hpp"

#include <cstdint>
#include <string>

namespace huff::cli::tar {

/// A file is known by the offset of the member that holds its content.
using FileId = std::uint64_t;

/// Stands for no file in tables, where an optional would double the size.
inline constexpr FileId no_file = ~FileId{0};

/// A user or a group.
struct Account {
    std::int64_t id = 0;
    std::string name;
};

/// Names are the stored bytes.
struct Member {
    std::string name;
    os::FileType type = os::FileType::unknown; ///< It is not stored for a hard link.
    bool is_hard_link = false;
    std::string link_target; ///< Of a hard or symbolic link.
    os::Mode mode = 0;       ///< As stored. The mask of an access control list may differ from it.
    std::uint64_t size = 0;  ///< Holes included.
    os::Time modified{};
    Account user;
    Account group;
    os::DeviceNumber device;
    ExtendedAttributes extended;

    [[nodiscard]] bool is_link() const { return is_hard_link || type == os::FileType::symlink; }
};

/// The type and the mode as ls shows them, but with an "h" for a hard link.
[[nodiscard]] std::string mode_text(const Member& member);

} // namespace huff::cli::tar
