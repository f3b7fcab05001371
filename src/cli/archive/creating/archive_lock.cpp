#include "archive/creating/archive_lock.hpp"

#include "failure.hpp"
#include "io/checked_calls.hpp"
#include "os/paths.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

#include <utility>

namespace huff::cli::tar {
namespace {

/// The path of the regular file that `path` leads to, or nothing if there is no such name.
std::optional<std::string> find_archive(const std::string& path) {
    const os::Result<os::Status> named = os::status(path, os::Symlink::itself);
    if (os::is_missing(named.error())) {
        return std::nullopt;
    }
    // Any other error hides whether there are members that a new archive would replace.
    const bool is_symlink = checked(named, path, "append to it").is_symlink();
    const std::string real_path =
        is_symlink ? checked(os::real_path(path), path, "append to it") : path;
    const os::Status status = checked(os::status(real_path), path, "append to it");
    if (!status.is_regular()) {
        throw Failure(path, "is not a regular file, so --append cannot add to it; the archive's "
                            "name comes first");
    }
    return real_path;
}

/// NFS cannot examine a file that another host has replaced, so that is no error.
bool are_one_file(const os::File& locked, const os::File& reopened, const std::string& path) {
    const os::Result<os::Status> status = os::status(locked);
    return !os::is_stale(status.error()) &&
           checked(status, path, "examine").inode == status_of(reopened, path).inode;
}

} // namespace

std::unique_ptr<LockedArchive> LockedArchive::lock(const std::string& path, Verbosity verbosity) {
    bool should_tell = verbosity != Verbosity::quiet;
    while (const std::optional<std::string> real_path = find_archive(path)) {
        os::File file = checked(os::open(*real_path, os::OpenFor::locking), path, "append to it");
        const os::Result<bool> is_locked = os::try_lock(file);
        os::Error error = is_locked.error();
        if (!error && !*is_locked) {
            if (std::exchange(should_tell, false)) {
                print_note(fmt::format("huff: {}: waiting for another program to release its lock",
                                       printable(path)));
            }
            error = os::lock(file);
        }
        // Whoever held the lock may have replaced the file, or moved it away. Only opening the name
        // tells for sure, since NFS may answer a request for its status from its cache.
        os::Result<os::File> reopened = os::open(*real_path, os::OpenFor::locking);
        if (os::is_missing(reopened.error())) {
            continue;
        }
        check(reopened.error(), path, "append to it");
        if (!are_one_file(file, *reopened, path)) {
            continue;
        }
        if (error) {
            throw Failure(path, fmt::format("cannot lock it: {}; nothing was added, since appends "
                                            "that do not take turns lose members; keep the archive "
                                            "on a file system with locks, or write a new one",
                                            error.message()));
        }
        return std::make_unique<LockedArchive>(std::move(file), std::move(*reopened), *real_path);
    }
    return nullptr;
}

bool LockedArchive::has_changed() const {
    return !os::names_file(file_.name(), file_.status()) || file_.has_changed();
}

} // namespace huff::cli::tar
