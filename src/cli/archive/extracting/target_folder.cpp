#include "archive/extracting/target_folder.hpp"

#include "archive/member_names.hpp"
#include "archive/open_folder.hpp"
#include "failure.hpp"
#include "ui/escape.hpp"
#include "ui/messages.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <utility>

namespace huff::cli::tar {
namespace {

constexpr mode_t all_permissions = S_IRWXU | S_IRWXG | S_IRWXO;

/// The key of a folder in `own_folders_`. The top one must sort before all others, which "." does
/// not: "-x" comes earlier.
std::string key_of(std::string_view name) {
    return std::string(name == top_folder ? "" : name);
}

[[noreturn]] void refuse_symlink(std::string_view member, std::string_view link) {
    throw Failure(member, fmt::format("not extracted, as {} is a symlink and could lead outside; "
                                      "remove the link or extract elsewhere with -C",
                                      printable(link)));
}

} // namespace

TargetFolder::TargetFolder(const std::string& path, bool force, const FileStatus& archive_file)
    : force_(force), archive_file_(archive_file), current_name_(top_folder) {
    std::error_code error;
    if (std::filesystem::create_directories(path, error)) {
        own_folders_[key_of(top_folder)];
    }
    if (error) {
        throw Failure(path, "create", error.value());
    }
    Descriptor top = try_open(path, for_search);
    if (!top.is_open()) {
        throw Failure(path, "open", errno);
    }
    current_ = top_ = std::make_shared<Descriptor>(std::move(top));
}

Place TargetFolder::place_of(const std::string& name) {
    SplitName split(name);
    const Folder folder = open(split.folder, name);
    return {folder, {.base = folder->get(), .path = std::move(split.leaf), .name = name}};
}

TargetFolder::Folder TargetFolder::open(const std::string& folder, std::string_view member) {
    if (folder == current_name_) {
        return current_;
    }
    const std::vector<std::string_view> leaves = components(folder);
    if (leaves.size() > max_depth) {
        throw Failure(member, fmt::format("not extracted, as it lies over {} folders deep; "
                                          "'tar -I huff' can rename members",
                                          max_depth));
    }
    if (!folder.starts_with(current_name_ + '/')) {
        current_ = top_;
        current_name_ = top_folder;
    }
    for (const std::string_view leaf :
         std::span(leaves).subspan(components(current_name_).size())) {
        std::string name = child_name(current_name_, leaf);
        current_ =
            std::make_shared<Descriptor>(open_child(*current_, std::string(leaf), name, member));
        current_name_ = std::move(name);
    }
    return current_;
}

Descriptor TargetFolder::open_child(const Descriptor& parent, const std::string& leaf,
                                    const std::string& name, std::string_view member) {
    if (force_) {
        unlock(parent.get(), leaf, name);
    }
    constexpr int flags = for_search | O_NOFOLLOW;
    int child = ::openat(parent.get(), leaf.c_str(), flags);
    if (child < 0 && errno == ENOENT) {
        if (::mkdirat(parent.get(), leaf.c_str(), all_permissions) == 0) {
            own_folders_[name];
        } else if (errno != EEXIST) {
            throw Failure(member, "create the folder " + printable(name), errno);
        }
        child = ::openat(parent.get(), leaf.c_str(), flags);
    }
    if (child >= 0) {
        return Descriptor(child);
    }
    const int error = errno;
    FileStatus obstacle{};
    if (::fstatat(parent.get(), leaf.c_str(), &obstacle, AT_SYMLINK_NOFOLLOW) == 0 &&
        S_ISLNK(obstacle.st_mode)) {
        refuse_symlink(member, name);
    }
    throw Failure(member, "open the folder " + printable(name), error);
}

/// Makes a read-only folder of the user's writable. A failure needs no report here, since each
/// member in the folder will then fail with its cause.
void TargetFolder::unlock(int parent, const std::string& leaf, const std::string& name) {
    FileStatus status{};
    if (::fstatat(parent, leaf.c_str(), &status, AT_SYMLINK_NOFOLLOW) != 0 ||
        !S_ISDIR(status.st_mode) || (status.st_mode & S_IRWXU) == S_IRWXU ||
        status.st_uid != ::geteuid()) {
        return;
    }
    const mode_t mode = status.st_mode & mode_bits;
    if (change_mode_at(parent, leaf.c_str(), mode | S_IRWXU) == 0) {
        const auto [entry, is_new] = own_folders_.try_emplace(key_of(name));
        entry->second.existed |= is_new;
        entry->second.mode_before_unlocking = mode;
    }
}

void TargetFolder::check_vacancy(const Destination& destination, bool overwrite) const {
    const auto& [folder, leaf, name] = destination;
    FileStatus existing{};
    if (::fstatat(folder, leaf.c_str(), &existing, AT_SYMLINK_NOFOLLOW) != 0) {
        if (errno != ENOENT) {
            throw Failure(name, "create", errno);
        }
        return;
    }
    if (S_ISDIR(existing.st_mode)) {
        throw Failure(name, "not extracted, as a folder has that name; move the folder away");
    }
    check_replaceable(name, existing, overwrite);
}

void TargetFolder::check_replaceable(const std::string& name, const FileStatus& existing,
                                     bool overwrite) const {
    if (is_same_file(existing, archive_file_)) {
        throw Failure(name, "not extracted, as it would replace the archive; use -C");
    }
    if (!overwrite) {
        throw AlreadyExists(name);
    }
}

void TargetFolder::add_folder(const std::string& name, const Attributes& attributes,
                              bool overwrite) {
    const Place place = place_of(name);
    const int parent = place.destination.base;
    const std::string& leaf = place.destination.path;

    FileStatus existing{};
    const bool exists = ::fstatat(parent, leaf.c_str(), &existing, AT_SYMLINK_NOFOLLOW) == 0;
    if (exists && S_ISDIR(existing.st_mode)) {
        if (force_) {
            unlock(parent, leaf, name);
        }
        if (overwrite || own_folders_.contains(key_of(name))) {
            const auto [entry, is_new] = own_folders_.try_emplace(key_of(name));
            Deferred& deferred = entry->second;
            // A folder that was here before is the user's, and so are any lists that it has.
            deferred.existed |= is_new;
            deferred.attributes = attributes;
        }
        return;
    }
    if (exists) {
        if (S_ISLNK(existing.st_mode)) {
            refuse_symlink(name, name);
        }
        check_replaceable(name, existing, overwrite);
        if (::unlinkat(parent, leaf.c_str(), 0) != 0) {
            throw Failure(name, "replace", errno);
        }
    }
    if (::mkdirat(parent, leaf.c_str(), attributes.initial_mode() | S_IRWXU) != 0) {
        throw Failure(name, "create", errno);
    }
    own_folders_[name].attributes = attributes;
}

mode_t TargetFolder::type_of(const std::string& name) {
    const Place place = place_of(name);
    const auto& [folder, leaf, unused] = place.destination;
    FileStatus status{};
    return ::fstatat(folder, leaf.c_str(), &status, AT_SYMLINK_NOFOLLOW) == 0
               ? status.st_mode & S_IFMT
               : 0;
}

bool TargetFolder::has_created(const std::string& name) const {
    const auto folder = own_folders_.find(name);
    return folder != own_folders_.end() && !folder->second.existed;
}

std::vector<std::string> TargetFolder::contents_of(const std::string& folder) {
    const Descriptor opened = open_to_read(folder, "read");
    std::optional<std::vector<std::string>> names = list_folder(opened);
    if (!names) {
        throw Failure(folder, "read", errno);
    }
    for (std::string& name : *names) {
        name = child_name(folder, name);
    }
    return std::move(*names);
}

void TargetFolder::remove(const std::string& name) {
    // This also moves `current_` to the parent, so it cannot be the folder that goes.
    const Place place = place_of(name);
    const int flags = has_created(name) ? AT_REMOVEDIR : 0;
    if (::unlinkat(place.destination.base, place.destination.path.c_str(), flags) != 0) {
        throw Failure(name, "replace", errno);
    }
    own_folders_.erase(name);
}

Descriptor TargetFolder::open_to_read(const std::string& folder, std::string_view action) {
    const Place place = place_of(folder);
    Descriptor opened = try_open_at(place.destination.base, place.destination.path,
                                    O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
    if (!opened.is_open()) {
        throw Failure(folder, action, errno);
    }
    return opened;
}

std::size_t TargetFolder::finish() {
    std::size_t failures = 0;
    for (const auto& [key, deferred] : std::exchange(own_folders_, {})) {
        try {
            if (deferred.attributes || deferred.mode_before_unlocking) {
                apply(normalized_name(key), deferred);
            }
        } catch (const Failure& failure) {
            print_error(failure.what());
            ++failures;
        }
    }
    return failures;
}

void TargetFolder::apply(const std::string& name, const Deferred& deferred) {
    const Descriptor folder = open_to_read(name, "restore its mode and time");
    if (!deferred.attributes) {
        if (::fchmod(folder.get(), *deferred.mode_before_unlocking) != 0) {
            throw Failure(name, "make it read-only again", errno);
        }
        return;
    }
    Attributes attributes = *deferred.attributes;
    attributes.keeps_local_acls |= deferred.existed;
    if (!attributes.owner) {
        // A shared folder hands its set-group-id bit down, which is not the archive's to take away.
        attributes.mode |= status_of(folder.get(), name).st_mode & S_ISGID;
    }
    restore_attributes(folder.get(), true, attributes).report(name);
}

} // namespace huff::cli::tar
