#include "archive/creating/tree_walk.hpp"

#include "archive/member_names.hpp"
#include "archive/open_folder.hpp"
#include "failure.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <functional>

namespace huff::cli::tar {
namespace {

/// Deeper than most trees go, and a small part of any limit on open files.
constexpr std::size_t most_open_folders = 16;

/// By the convention of bford.info/cachedir, a file of this name and start marks a cache.
constexpr const char* cache_tag_name = "CACHEDIR.TAG";
constexpr std::string_view cache_tag_signature = "Signature: 8a477f597d28d172789f06886806bc55";

/// A tag that cannot be read does not count, so that in doubt the files are kept.
bool has_cache_tag(const Descriptor& folder, bool follows_symlink) {
    const int flags = follows_symlink ? 0 : AT_SYMLINK_NOFOLLOW;
    FileStatus status{};
    if (::fstatat(folder.get(), cache_tag_name, &status, flags) != 0 || !S_ISREG(status.st_mode)) {
        return false;
    }
    const Descriptor tag = try_open_at(folder.get(), cache_tag_name, O_RDONLY | O_NONBLOCK);
    std::string start(cache_tag_signature.size(), '\0');
    return ::read(tag.get(), start.data(), start.size()) > 0 && start == cache_tag_signature;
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
    throw FailedRead(path, action, error);
}

TreeWalk::TreeWalk(int base, const std::vector<std::string>& paths,
                   const std::vector<std::string>& bare_folders, Exclusions exclusions,
                   WalkOptions options)
    : exclusions_(std::move(exclusions)), options_(options) {
    const auto add_root = [&](const std::string& path, bool is_entered) {
        unvisited_roots_.push_back({.name = storable_name(path),
                                    .path = path,
                                    .folder = base,
                                    .leaf = path,
                                    .follows_symlink = options.follows_symlinks,
                                    .is_root = true,
                                    .is_entered = is_entered});
        root_names_[unvisited_roots_.back().name];
    };
    for (const std::string& path : paths) {
        add_root(path, true);
    }
    // Of two roots with one name, the first counts.
    for (const std::string& path : bare_folders) {
        add_root(path, false);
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
        if (exclusions_.excludes(dropped_prefix(file->path), file->name)) {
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
    return folder.is_entered && options_.enters_folders &&
           !(options_.stays_on_file_system && is_elsewhere);
}

void TreeWalk::enter(const FoundFile& folder) {
    Descriptor descriptor = folder.open(O_RDONLY | O_DIRECTORY);
    if (!descriptor.is_open()) {
        folder.fail("open", errno);
    }
    std::optional<std::vector<std::string>> leaves =
        options_.skips_caches && has_cache_tag(descriptor, folder.follows_symlink)
            ? std::vector<std::string>{cache_tag_name}
            : list_folder(descriptor);
    if (!leaves) {
        folder.fail("read", errno);
    }
    std::sort(leaves->begin(), leaves->end(), std::greater{});
    folders_.push_back({folder, std::move(descriptor), std::move(*leaves)});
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
