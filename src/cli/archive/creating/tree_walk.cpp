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
std::vector<std::string> read_folder(const Descriptor& folder, std::string_view path) {
    struct Close {
        void operator()(DIR* stream) const { ::closedir(stream); }
    };
    // The stream takes a descriptor for its own, and with it a buffer that is not needed for long.
    const int copy = ::dup(folder.get());
    const std::unique_ptr<DIR, Close> stream(copy < 0 ? nullptr : ::fdopendir(copy));
    if (!stream) {
        const int error = errno;
        const Descriptor unused(copy);
        throw Failure(path, "open", error);
    }
    std::vector<std::string> leaves;
    for (errno = 0; const dirent* const entry = ::readdir(stream.get()); errno = 0) {
        if (const std::string_view leaf = entry->d_name; leaf != "." && leaf != "..") {
            leaves.emplace_back(leaf);
        }
    }
    if (errno != 0) {
        throw Failure(path, "read", errno);
    }
    std::sort(leaves.begin(), leaves.end(), std::greater{});
    return leaves;
}

} // namespace

Descriptor FoundFile::open(int flags) const {
    return try_open_at(folder, leaf, follows_symlink ? flags : flags | O_NOFOLLOW);
}

TreeWalk::TreeWalk(int base, const std::vector<std::string>& paths, Exclusions exclusions,
                   bool follows_symlinks)
    : exclusions_(std::move(exclusions)) {
    for (const std::string& path : paths) {
        unvisited_roots_.push_back({.name = storable_name(path),
                                    .path = path,
                                    .folder = base,
                                    .leaf = path,
                                    .follows_symlink = follows_symlinks});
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
            throw Failure(file->path, "read", errno);
        }
        if (is_repeat(*file)) {
            continue;
        }
        if (S_ISDIR(file->status.st_mode)) {
            refuse_loop(*file);
            folder_to_enter_ = file;
        }
        return file;
    }
    return std::nullopt;
}

void TreeWalk::enter(const FoundFile& folder) {
    Descriptor descriptor = folder.open(O_RDONLY | O_DIRECTORY);
    if (!descriptor.is_open()) {
        throw Failure(folder.path, "open", errno);
    }
    std::vector<std::string> leaves = read_folder(descriptor, folder.path);
    folders_.push_back({folder, std::move(descriptor), std::move(leaves)});
    close_folder_above(folders_.size() - 1);
}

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
        FileStatus status{};
        if (::fstat(descriptor.get(), &status) != 0 || !is_same_file(status, found.status)) {
            const std::string path = found.path;
            folders_.resize(level);
            throw Failure(path, "could not be opened again, so some of its files are not added; "
                                "try again once nothing moves it");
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

// Outer roots come first, so a name can only come up again as that of a root.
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
