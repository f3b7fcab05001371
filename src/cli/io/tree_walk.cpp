#include "io/tree_walk.hpp"

#include "os/paths.hpp"

#include <algorithm>
#include <functional>

namespace huff::cli {
namespace {

/// Deeper than most trees go, and a small part of any limit on open files.
constexpr std::size_t most_open_folders = 16;

} // namespace

os::Error FoundFile::examine() {
    const os::Result<os::Status> result = os::status(location(), symlink);
    status = *result;
    return result.error();
}

void FoundFile::fail(std::string_view action, os::Error error) const {
    const os::Result<os::Status> now = os::status(location(), os::Symlink::itself);
    // A link that leads nowhere gives the same errors as a vanished file. But that fault lasts, so
    // it is not excused as a change.
    const bool is_broken_link = symlink == os::Symlink::follow && now->is_symlink();
    const bool was_replaced =
        os::leads_nowhere(error) || (error == std::errc::invalid_argument && status.is_symlink());
    if (!is_root && (os::is_missing(now.error()) || (was_replaced && !is_broken_link))) {
        throw FileChanged(path, "vanished before it could be read");
    }
    throw FailedRead(path, action, error);
}

void TreeWalk::enter(const FoundFile& folder, os::File opened, std::vector<std::string> leaves) {
    std::sort(leaves.begin(), leaves.end(), std::greater{});
    folders_.push_back({folder, std::move(opened), std::move(leaves)});
    close_folder_above(folders_.size() - 1);
}

std::optional<FoundFile> TreeWalk::next() {
    while (!folders_.empty() && folders_.back().unvisited.empty()) {
        folders_.pop_back();
    }
    if (folders_.empty()) {
        return std::nullopt;
    }
    if (!folders_.back().opened.is_open()) {
        reopen_folders();
    }
    auto& [folder, opened, unvisited] = folders_.back();
    const std::string leaf = std::move(unvisited.back());
    unvisited.pop_back();
    return FoundFile{.name = folder.name == "." ? leaf : folder.name + '/' + leaf,
                     .path = os::with_final_slash(folder.path) + leaf,
                     .folder = opened,
                     .leaf = leaf,
                     .symlink = folder.symlink};
}

const FoundFile* TreeWalk::folder_above(os::Inode inode) const {
    for (const EnteredFolder& above : folders_) {
        if (above.found.status.inode == inode) {
            return &above.found;
        }
    }
    return nullptr;
}

/// Closes the folder that lies most_open_folders above `depth`, to bound the open files.
void TreeWalk::close_folder_above(std::size_t depth) {
    if (depth >= most_open_folders) {
        folders_[depth - most_open_folders].opened = {};
    }
}

// It starts from the root, since ".." does not lead back through a symlink.
void TreeWalk::reopen_folders() {
    for (std::size_t depth = 0; depth < folders_.size(); ++depth) {
        FoundFile& found = folders_[depth].found;
        if (depth > 0) {
            found.folder = folders_[depth - 1].opened;
        }
        os::Result<os::File> opened = found.open(os::OpenFor::searching);
        if (!opened || os::status(*opened)->inode != found.status.inode) {
            const FoundFile lost = found;
            folders_.resize(depth);
            lost.fail("open again, so some of its files are not added",
                      opened ? std::make_error_code(std::errc::no_such_file_or_directory)
                             : opened.error());
        }
        folders_[depth].opened = std::move(*opened);
        close_folder_above(depth);
    }
}

} // namespace huff::cli
