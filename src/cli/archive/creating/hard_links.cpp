#include "archive/creating/hard_links.hpp"

namespace huff::cli::tar {

std::optional<std::string> HardLinks::earlier_name(const std::string& name,
                                                   const FileStatus& status) {
    const bool is_device = S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode);
    if (S_ISDIR(status.st_mode) || is_device || (status.st_nlink < 2 && !follows_symlinks_)) {
        return std::nullopt;
    }
    const timespec modified = modification_time(status);
    const auto [entry, is_new] = files_.try_emplace(inode_of(status));
    StoredFile& stored = entry->second;
    // In a live folder, a new file may have taken over the inode of one that was deleted.
    if (is_new || stored.size != status.st_size || stored.modified.tv_sec != modified.tv_sec ||
        stored.modified.tv_nsec != modified.tv_nsec) {
        stored = {name, status.st_size, modified, 1};
        return std::nullopt;
    }
    std::string first_name = stored.name;
    if (!follows_symlinks_ && ++stored.links_seen >= status.st_nlink) {
        files_.erase(entry);
    }
    return first_name;
}

} // namespace huff::cli::tar
