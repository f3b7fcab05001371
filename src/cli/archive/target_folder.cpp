#include "archive/target_folder.hpp"

#include "archive/member_names.hpp"
#include "failure.hpp"
#include "io/pending_file.hpp"
#include "ui/escape.hpp"
#include "ui/messages.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <filesystem>

namespace huff::cli::tar {
namespace {

constexpr mode_t all_permissions = S_IRWXU | S_IRWXG | S_IRWXO;

/// As deep as a path of 4096 bytes goes. One header could otherwise ask for half a million levels.
constexpr std::size_t max_depth = 2048;

/// "-x" sorts before ".", but nothing sorts before "".
std::string key_of(std::string_view name) {
    return std::string(name == top_folder ? "" : name);
}

[[noreturn]] void refuse_symlink(std::string_view member, std::string_view link) {
    throw Failure(member, fmt::format("not extracted, as {} is a symlink and could lead outside; "
                                      "remove the link or extract elsewhere with -C",
                                      printable(link)));
}

} // namespace

TargetFolder::TargetFolder(const std::string& path) {
    std::error_code error;
    if (std::filesystem::create_directories(path, error)) {
        own_folders_[key_of(top_folder)];
    }
    if (error) {
        throw Failure(path, "create", error.value());
    }
    top_ = try_open(path, O_RDONLY | O_DIRECTORY);
    if (!top_.is_open()) {
        throw Failure(path, "open", errno);
    }
}

Descriptor TargetFolder::open(std::string_view folder, std::string_view member) {
    const std::vector<std::string_view> leaves = components(folder);
    if (leaves.size() > max_depth) {
        throw Failure(member, fmt::format("not extracted, as it lies over {} folders deep; "
                                          "'tar -I huff' can rename members",
                                          max_depth));
    }
    Descriptor reached(::dup(top_.get()));
    if (!reached.is_open()) {
        throw Failure(member, "create", errno);
    }
    std::string name(top_folder);
    for (const std::string_view leaf : leaves) {
        name = child_name(name, leaf);
        reached = open_child(reached, std::string(leaf), name, member);
    }
    return reached;
}

Descriptor TargetFolder::open_child(const Descriptor& parent, const std::string& leaf,
                                    const std::string& name, std::string_view member) {
    constexpr int flags = O_RDONLY | O_DIRECTORY | O_NOFOLLOW;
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

void TargetFolder::enter(const std::string& folder, std::string_view member) {
    if (entered_ == folder) {
        return;
    }
    const Descriptor opened = open(folder, member);
    if (::fchdir(opened.get()) != 0) {
        throw Failure(member, "open the folder " + printable(folder), errno);
    }
    entered_ = folder;
}

void TargetFolder::add_folder(const std::string& name, const FolderMetadata& metadata,
                              bool overwrite) {
    const SplitName split(name);
    const char* const leaf = split.leaf.c_str();
    enter(split.folder, name);

    FileStatus existing{};
    const bool exists = ::lstat(leaf, &existing) == 0;
    if (exists && S_ISDIR(existing.st_mode)) {
        if (overwrite || own_folders_.contains(key_of(name))) {
            own_folders_[key_of(name)] = metadata;
        }
        return;
    }
    if (exists) {
        if (S_ISLNK(existing.st_mode)) {
            refuse_symlink(name, name);
        }
        if (!overwrite) {
            throw_already_exists(name);
        }
        if (::unlink(leaf) != 0) {
            throw Failure(name, "replace", errno);
        }
    }
    // Open to us for now, but to nobody else who will be shut out in the end.
    if (::mkdir(leaf, (metadata.mode & all_permissions) | S_IRWXU) != 0) {
        throw Failure(name, "create", errno);
    }
    own_folders_[name] = metadata;
}

std::size_t TargetFolder::finish() {
    std::size_t failures = 0;
    for (const auto& [key, metadata] : std::exchange(own_folders_, {})) {
        try {
            if (metadata) {
                apply(plain_name(key), *metadata);
            }
        } catch (const Failure& failure) {
            print_error(failure.what());
            ++failures;
        }
    }
    return failures;
}

void TargetFolder::apply(const std::string& name, const FolderMetadata& metadata) {
    const Descriptor folder = open(name, name);
    // A shared folder hands its set-group-id bit down, and that is not the archive's to take away.
    const mode_t inherited = metadata.owner ? 0 : status_of(folder.get(), name).st_mode & S_ISGID;
    const std::array<timespec, 2> times{timespec{0, UTIME_OMIT}, metadata.modified};
    if (::futimens(folder.get(), times.data()) != 0 ||
        ::fchmod(folder.get(), metadata.mode | inherited) != 0) {
        throw Failure(name, "restore its mode and time", errno);
    }
    if (metadata.owner &&
        ::fchown(folder.get(), metadata.owner->user, metadata.owner->group) != 0) {
        throw Failure(name, "restore its owner", errno);
    }
}

} // namespace huff::cli::tar
