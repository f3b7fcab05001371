#include "archive/creating/archive_lock.hpp"

#include "failure.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <sys/file.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

namespace huff::cli::tar {
namespace {

/// The path of the regular file that `path` leads to, or nothing if there is no such name.
std::optional<std::string> find_archive(const std::string& path) {
    FileStatus status{};
    if (::lstat(path.c_str(), &status) != 0) {
        // Any other error hides whether there are members that a new archive would replace.
        if (errno != ENOENT) {
            throw Failure(path, "append to it", errno);
        }
        return std::nullopt;
    }
    std::error_code error;
    const std::string real_path =
        S_ISLNK(status.st_mode) ? std::filesystem::canonical(path, error).string() : path;
    if (error || ::stat(real_path.c_str(), &status) != 0) {
        throw Failure(path, "append to it", error ? error.value() : errno);
    }
    if (!S_ISREG(status.st_mode)) {
        throw Failure(path, "is not a regular file, so --append cannot add to it; the archive's "
                            "name comes first");
    }
    return real_path;
}

/// NFS cannot examine a file that another host has replaced, so that is no error.
bool are_one_file(const Descriptor& locked, const Descriptor& reopened, const std::string& path) {
    FileStatus status{};
    if (::fstat(locked.get(), &status) != 0 && errno != ESTALE) {
        throw Failure(path, "examine", errno);
    }
    return is_same_file(status, status_of(reopened.get(), path));
}

} // namespace

std::unique_ptr<LockedArchive> LockedArchive::lock(const std::string& path, Verbosity verbosity) {
    bool should_tell = verbosity != Verbosity::quiet;
    while (const std::optional<std::string> real_path = find_archive(path)) {
        // Nothing is written, but NFS gives an exclusive lock only to a descriptor that could.
        Descriptor file = try_open(*real_path, O_RDWR);
        if (!file.is_open()) {
            throw Failure(path, "append to it", errno);
        }
        int error = try_lock(file.get(), LOCK_EX | LOCK_NB);
        if (error == EWOULDBLOCK || error == EACCES) {
            if (std::exchange(should_tell, false)) {
                print_note(fmt::format("huff: {}: waiting for another program to release its lock",
                                       printable(path)));
            }
            error = try_lock(file.get(), LOCK_EX);
        }
        // Whoever held the lock may have replaced the file, or moved it away. Only opening the name
        // tells for sure, since NFS may answer stat() from its cache.
        Descriptor reopened = try_open(*real_path, O_RDWR);
        if (!reopened.is_open() && errno != ENOENT) {
            throw Failure(path, "append to it", errno);
        }
        if (!reopened.is_open() || !are_one_file(file, reopened, path)) {
            continue;
        }
        if (error != 0) {
            throw Failure(path, fmt::format("cannot lock it: {}; nothing was added, since appends "
                                            "that do not take turns lose members; keep the archive "
                                            "on a file system with locks, or write a new one",
                                            std::generic_category().message(error)));
        }
        return std::make_unique<LockedArchive>(std::move(file), std::move(reopened), *real_path);
    }
    return nullptr;
}

bool LockedArchive::has_changed() const {
    FileStatus named{};
    return ::stat(file_.name().c_str(), &named) != 0 || !is_same_file(named, file_.status()) ||
           file_.has_changed();
}

} // namespace huff::cli::tar
