#include "archive/tree_walk.hpp"

#include "archive/member_names.hpp"
#include "failure.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <functional>

namespace huff::cli::tar {

TreeWalk::TreeWalk(int base, const std::vector<std::string>& paths, Exclusions exclusions)
    : exclusions_(std::move(exclusions)) {
    for (const std::string& path : paths) {
        unvisited_roots_.push_back(
            {.name = storable_name(path), .path = path, .folder = base, .leaf = path});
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
        if (::fstatat(file->folder, file->leaf.c_str(), &file->status, AT_SYMLINK_NOFOLLOW) != 0) {
            throw Failure(file->path, "read", errno);
        }
        if (is_repeat(*file)) {
            continue;
        }
        if (S_ISDIR(file->status.st_mode)) {
            folder_to_enter_ = file;
        }
        return file;
    }
    return std::nullopt;
}

void TreeWalk::enter(const FoundFile& folder) {
    const int descriptor =
        ::openat(folder.folder, folder.leaf.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
    if (descriptor < 0) {
        throw Failure(folder.path, "open", errno);
    }
    OpenFolder opened{.stream = {::fdopendir(descriptor), {}},
                      .name = folder.name,
                      .path = folder.path.ends_with('/') ? folder.path : folder.path + '/',
                      .unvisited = {}};
    if (!opened.stream) {
        const int error = errno;
        ::close(descriptor);
        throw Failure(folder.path, "open", error);
    }
    for (;;) {
        errno = 0;
        const dirent* const entry = ::readdir(opened.stream.get());
        if (entry == nullptr) {
            break;
        }
        if (const std::string_view leaf = entry->d_name; leaf != "." && leaf != "..") {
            opened.unvisited.emplace_back(leaf);
        }
    }
    if (errno != 0) {
        throw Failure(folder.path, "read", errno);
    }
    std::sort(opened.unvisited.begin(), opened.unvisited.end(), std::greater{});
    open_folders_.push_back(std::move(opened));
}

std::optional<FoundFile> TreeWalk::next_candidate() {
    while (!open_folders_.empty() && open_folders_.back().unvisited.empty()) {
        open_folders_.pop_back();
    }
    if (!open_folders_.empty()) {
        OpenFolder& folder = open_folders_.back();
        const std::string leaf = std::move(folder.unvisited.back());
        folder.unvisited.pop_back();
        return FoundFile{.name = child_name(folder.name, leaf),
                         .path = folder.path + leaf,
                         .folder = ::dirfd(folder.stream.get()),
                         .leaf = leaf};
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
