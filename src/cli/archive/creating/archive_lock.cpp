#include "archive/creating/archive_lock.hpp"

#include "failure.hpp"
#include "os/paths.hpp"
#include "os/traits.hpp"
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
    std::string real_path = is_symlink ? checked(os::real_path(path), path, "append to it") : path;
    const os::Status status = checked(os::status(real_path), path, "append to it");
    if (!status.is_regular()) {
        throw Failure(path, "is not a regular file, so --append cannot add to it; the archive's "
                            "name comes first");
    }
    return real_path;
}

} // namespace

std::unique_ptr<LockedArchive> LockedArchive::lock(const std::string& path, Verbosity verbosity) {
    bool should_tell = verbosity != Verbosity::quiet;
    const auto tell_once = [&] {
        if (std::exchange(should_tell, false)) {
            print_note(fmt::format("huff: {}: waiting for another program to release its lock",
                                   printable(path)));
        }
    };
    while (const std::optional<std::string> real_path = find_archive(path)) {
        os::Turn turn = checked(os::take_turn(*real_path, tell_once), path, "append to it");
        if (turn.lock_error) {
            throw Failure(path, fmt::format("cannot lock it: {}; nothing was added, since appends "
                                            "that do not take turns lose members; keep the archive "
                                            "on a file system with locks, or write a new one",
                                            turn.lock_error.message()));
        }
        if (turn.file.is_open()) {
            return std::make_unique<LockedArchive>(std::move(turn), *real_path);
        }
    }
    return nullptr;
}

bool LockedArchive::has_changed() const {
    return !os::names_file(file_.name(), file_.status()) || file_.has_changed();
}

void LockedArchive::make_replaceable() {
    if (!os::traits.replaces_open_files) {
        file_.close();
    }
}

} // namespace huff::cli::tar
