// Noticing that a file has been stored already, under another name.
#pragma once

#include "os/status.hpp"

#include <map>
#include <optional>
#include <string>

namespace huff::cli::tar {

class HardLinks {
public:
    /// If symlinks are followed, any file can come up again, whatever its count of links.
    explicit HardLinks(bool follows_symlinks) : follows_symlinks_(follows_symlinks) {}

    /// The name that the file was stored under. If there is none, it is noted under `name`.
    std::optional<std::string> earlier_name(const std::string& name, const os::Status& status);

private:
    struct StoredFile {
        std::string name;
        std::uint64_t size = 0;
        os::Time modified{};
        std::uint64_t links_seen = 0;
    };

    bool follows_symlinks_;
    std::map<os::Inode, StoredFile> files_;
};

} // namespace huff::cli::tar
