#include "archive/creating/tree_walk.hpp"

#include "archive/member_names.hpp"
#include "archive/open_folder.hpp"
#include "failure.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <functional>
#include <memory>

namespace huff::cli::tar {
namespace {

/// Deeper than most trees go, and a small part of any limit on open files.
constexpr std::size_t most_open_folders = 16;

/// The names in a folder, sorted backwards.
std::vector<std::string> read_folder(const Descriptor& folder, const FoundFile& found) {
    struct Close {
        void operator()(DIR* stream) const { ::closedir(stream); }
    };
    // fdopendir() takes over its descriptor. Giving it a copy lets the stream, with its large
    // buffer, be closed while the folder stays open.
    const int copy = ::dup(folder.get());
    const std::unique_ptr<DIR, Close> stream(copy < 0 ? nullptr : ::fdopendir(copy));
    if (!stream) {
        const int error = errno;
        const Descriptor unused(copy);
        found.fail("open", error);
    }
    std::vector<std::string> leaves;
    for (errno = 0; const dirent* const entry = ::readdir(stream.get()); errno = 0) {
        if (const std::string_view leaf = entry->d_name; leaf != "." && leaf != "..") {
            leaves.emplace_back(leaf);
        }
    }
    if (errno != 0) {
        found.fail("read", errno);
    }
    std::sort(leaves.begin(), leaves.end(), std::greater{});
    return leaves;
}

} // namespace

Descriptor FoundFile::open(int flags) const {
    return try_open_at(folder, leaf, follows_symlink ? flags : flags | O_NOFOLLOW);
}

void FoundFile::fail(std::string_view action, int error) const {
    FileStatus now{};
    const bool is_gone =
        ::fstatat(folder, leaf.c_str(), &now, AT_SYMLINK_NOFOLLOW) != 0 && errno == ENOENT;
    // A link that leads nowhere gives the same errors as a vanished file. But that fault lasts, so
    // it is not excused as a change.
    const bool is_broken_link = follows_symlink && S_ISLNK(now.st_mode);
    const bool was_replaced = error == ENOENT || error == ENOTDIR || error == ELOOP ||
                              (error == EINVAL && S_ISLNK(status.st_mode));
    if (!is_root && (is_gone || (was_replaced && !is_broken_link))) {
        throw FileChanged(path, "vanished before it could be read");
    }
    throw Failure(path, action, error);
}

TreeWalk::TreeWalk(int base, const std::vector<std::string>& paths, Exclusions exclusions,
                   WalkOptions options)
    : exclusions_(std::move(exclusions)), options_(options) {
    for (const std::string& path : paths) {
        unvisited_roots_.push_back({.name = storable_name(path),
                                    .path = path,
                                    .folder = base,
                                    .leaf = path,
                                    .follows_symlink = options.follows_symlinks,
                                    .is_root = true});
        root_names_[unvisited_roots_.back().name];
    }
    std::stable_sort(unvisited_roots_.begin(), unvisited_roots_.end(),
                     [](const FoundFile& a, const FoundFile& b) {
                         return components(a.name) < components(b.name);
                     });
    std::reverse(unvisited_roots_.begin(), unvisited_roots_.end());
}

std::optional<FoundFile> TreeWalk::next() {
    if (const auto folder = std::exchange(folder_to_enter_, std::nullopt)) {
        enter(*folder);
    }
    while (auto file = next_candidate()) {
        if (exclusions_.excludes(file->name)) {
            continue;
        }
        const int flags = file->follows_symlink ? 0 : AT_SYMLINK_NOFOLLOW;
        if (::fstatat(file->folder, file->leaf.c_str(), &file->status, flags) != 0) {
            file->fail("read", errno);
        }
        if (is_repeat(*file)) {
            continue;
        }
        if (file->is_root) {
            current_root_ = file;
        }
        if (S_ISDIR(file->status.st_mode) && should_enter(*file)) {
            refuse_loop(*file);
            folder_to_enter_ = file;
        }
        return file;
    }
    return std::nullopt;
}

bool TreeWalk::has_lost_root() const {
    FileStatus now{};
    return current_root_ &&
           (::fstatat(current_root_->folder, current_root_->leaf.c_str(), &now, 0) != 0 ||
            !is_same_file(now, current_root_->status));
}

bool TreeWalk::should_enter(const FoundFile& folder) const {
    const bool is_elsewhere = current_root_ && folder.status.st_dev != current_root_->status.st_dev;
    return options_.enters_folders && !(options_.stays_on_file_system && is_elsewhere);
}

void TreeWalk::enter(const FoundFile& folder) {
    Descriptor descriptor = folder.open(O_RDONLY | O_DIRECTORY);
    if (!descriptor.is_open()) {
        folder.fail("open", errno);
    }
    std::vector<std::string> leaves = read_folder(descriptor, folder);
    folders_.push_back({folder, std::move(descriptor), std::move(leaves)});
    close_folder_above(folders_.size() - 1);
}

/// Closes the folder that lies most_open_folders above `level`, to bound the open descriptors.
void TreeWalk::close_folder_above(std::size_t level) {
    if (level >= most_open_folders) {
        folders_[level - most_open_folders].descriptor = {};
    }
}

// It starts from the root, since ".." does not lead back through a symlink.
void TreeWalk::reopen_folders() {
    for (std::size_t level = 0; level < folders_.size(); ++level) {
        auto& [found, descriptor, unvisited] = folders_[level];
        if (level > 0) {
            found.folder = folders_[level - 1].descriptor.get();
        }
        descriptor = found.open(for_search);
        const int error = descriptor.is_open() ? ENOENT : errno;
        FileStatus status{};
        if (::fstat(descriptor.get(), &status) != 0 || !is_same_file(status, found.status)) {
            const FoundFile lost = found;
            folders_.resize(level);
            lost.fail("open again, so some of its files are not added", error);
        }
        close_folder_above(level);
    }
}

void TreeWalk::refuse_loop(const FoundFile& folder) const {
    if (!folder.follows_symlink) {
        return;
    }
    for (const EnteredFolder& above : folders_) {
        if (is_same_file(above.found.status, folder.status)) {
            throw Failure(
                folder.path,
                fmt::format("not added, as it leads back to {}; leave it out with --exclude",
                            printable(above.found.path)));
        }
    }
}

std::optional<FoundFile> TreeWalk::next_candidate() {
    while (!folders_.empty() && folders_.back().unvisited.empty()) {
        folders_.pop_back();
    }
    if (!folders_.empty()) {
        if (!folders_.back().descriptor.is_open()) {
            reopen_folders();
        }
        auto& [folder, descriptor, unvisited] = folders_.back();
        const std::string leaf = std::move(unvisited.back());
        unvisited.pop_back();
        return FoundFile{.name = child_name(folder.name, leaf),
                         .path = folder.path + (folder.path.ends_with('/') ? "" : "/") + leaf,
                         .folder = descriptor.get(),
                         .leaf = leaf,
                         .follows_symlink = folder.follows_symlink};
    }
    if (unvisited_roots_.empty()) {
        return std::nullopt;
    }
    FoundFile root = std::move(unvisited_roots_.back());
    unvisited_roots_.pop_back();
    return root;
}

// Two named paths can overlap, as "d" and "d/f" do. The outer one is walked first, so only the name
// of a root can come up twice.
bool TreeWalk::is_repeat(const FoundFile& file) {
    const auto root = root_names_.find(file.name);
    if (root == root_names_.end()) {
        return false;
    }
    std::optional<FileStatus>& holder = root->second;
    if (!holder) {
        holder = file.status;
        return false;
    }
    if (!is_same_file(*holder, file.status)) {
        throw Failure(file.path, fmt::format("not added, as another file has taken the name {}; "
                                             "name both from a folder above them with -C",
                                             printable(file.name)));
    }
    return true;
}

} // namespace huff::cli::tar
