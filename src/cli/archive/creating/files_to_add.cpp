#include "archive/creating/files_to_add.hpp"

#include "os/folder.hpp"
#include "tar/member_names.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace huff::cli::tar {
namespace {

/// By the convention of bford.info/cachedir, a file of this name and start marks a cache.
constexpr const char* cache_tag_name = "CACHEDIR.TAG";
constexpr std::string_view cache_tag_signature = "Signature: 8a477f597d28d172789f06886806bc55";

/// A tag that cannot be read does not count, so that in doubt the files are kept.
bool has_cache_tag(os::Handle folder, os::Symlink symlink) {
    if (!os::status({folder, cache_tag_name}, symlink)->is_regular()) {
        return false;
    }
    const auto tag = os::open({folder, cache_tag_name}, os::OpenFor::reading_without_waiting);
    std::string start(cache_tag_signature.size(), '\0');
    return tag && os::read(*tag, std::as_writable_bytes(std::span(start))) &&
           start == cache_tag_signature;
}

} // namespace

FilesToAdd::FilesToAdd(os::Handle base, const std::vector<std::string>& paths,
                       const std::vector<std::string>& bare_folders, Exclusions exclusions,
                       WalkOptions options)
    : exclusions_(std::move(exclusions)), options_(options) {
    const auto add_root = [&](const std::string& path, bool is_bare) {
        unvisited_roots_.push_back({{.name = storable_name(path),
                                     .path = path,
                                     .folder = base,
                                     .leaf = path,
                                     .symlink = os::follow_if(options.follows_symlinks),
                                     .is_root = true},
                                    is_bare});
        root_names_[unvisited_roots_.back().found.name];
    };
    for (const std::string& path : paths) {
        add_root(path, false);
    }
    // Of two roots with one name, the first counts.
    for (const std::string& path : bare_folders) {
        add_root(path, true);
    }
    std::stable_sort(unvisited_roots_.begin(), unvisited_roots_.end(),
                     [](const Root& a, const Root& b) {
                         return components(a.found.name) < components(b.found.name);
                     });
    std::reverse(unvisited_roots_.begin(), unvisited_roots_.end());
}

std::optional<FoundFile> FilesToAdd::next() {
    if (const auto folder = std::exchange(folder_to_enter_, std::nullopt)) {
        enter(*folder);
    }
    while (auto file = next_candidate()) {
        if (exclusions_.excludes(dropped_prefix(file->path), file->name)) {
            continue;
        }
        if (const os::Error error = file->examine()) {
            file->fail("read", error);
        }
        if (is_repeat(*file)) {
            continue;
        }
        if (file->is_root) {
            current_root_.found.status = file->status;
        }
        if (file->status.is_folder() && should_enter(*file)) {
            refuse_loop(*file);
            folder_to_enter_ = file;
        }
        return file;
    }
    return std::nullopt;
}

bool FilesToAdd::has_lost_root() const {
    return !os::names_file(current_root_.found.location(), current_root_.found.status);
}

std::optional<FoundFile> FilesToAdd::next_candidate() {
    std::optional<FoundFile> file = walk_.next();
    if (file || unvisited_roots_.empty()) {
        return file;
    }
    current_root_ = std::move(unvisited_roots_.back());
    unvisited_roots_.pop_back();
    return current_root_.found;
}

bool FilesToAdd::should_enter(const FoundFile& folder) const {
    const bool is_elsewhere =
        folder.status.inode.file_system != current_root_.found.status.inode.file_system;
    return !current_root_.is_bare && options_.enters_folders &&
           !(options_.stays_on_file_system && is_elsewhere);
}

void FilesToAdd::refuse_loop(const FoundFile& folder) const {
    if (const FoundFile* const above =
            options_.follows_symlinks ? walk_.folder_above(folder.status.inode) : nullptr) {
        throw Failure(folder.path,
                      fmt::format("not added, as it leads back to {}; leave it out with --exclude",
                                  printable(above->path)));
    }
}

void FilesToAdd::enter(const FoundFile& folder) {
    os::File opened = folder.checked(folder.open(os::OpenFor::listing), "open");
    std::vector<std::string> leaves = options_.skips_caches && has_cache_tag(opened, folder.symlink)
                                          ? std::vector<std::string>{cache_tag_name}
                                          : folder.checked(os::list_folder(opened), "read");
    walk_.enter(folder, std::move(opened), std::move(leaves));
}

// Two named paths can overlap, as "d" and "d/f" do. The outer one is walked first, so only the name
// of a root can come up twice.
bool FilesToAdd::is_repeat(const FoundFile& file) {
    const auto root = root_names_.find(file.name);
    if (root == root_names_.end()) {
        return false;
    }
    std::optional<os::Inode>& holder = root->second;
    if (!holder) {
        holder = file.status.inode;
        return false;
    }
    if (*holder != file.status.inode) {
        throw Failure(file.path, fmt::format("not added, as another file has taken the name {}; "
                                             "name both from a folder above them with -C",
                                             printable(file.name)));
    }
    return true;
}

} // namespace huff::cli::tar
