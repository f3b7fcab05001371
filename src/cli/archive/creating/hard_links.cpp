#include "archive/creating/hard_links.hpp"

namespace huff::cli::tar {

std::optional<std::string> HardLinks::earlier_name(const std::string& name,
                                                   const os::Status& status) {
    if (status.is_folder() || os::is_device(status.type) ||
        (status.link_count < 2 && !follows_symlinks_)) {
        return std::nullopt;
    }

    const auto [entry, is_new] = files_.try_emplace(status.inode);
    StoredFile& stored = entry->second;
    // In a live folder, a new file may have taken over the inode of one that was deleted.
    if (is_new || stored.size != status.size || stored.modified != status.modified) {
        stored = {name, status.size, status.modified, 1};
        return std::nullopt;
    }
    std::string first_name = stored.name;
    if (!follows_symlinks_ && ++stored.links_seen >= status.link_count) {
        files_.erase(entry);
    }
    return first_name;
}

} // namespace huff::cli::tar
