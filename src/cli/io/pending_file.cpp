#include "io/pending_file.hpp"

#include "failure.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <utility>

namespace huff::cli {
namespace {

Descriptor try_open_unnamed([[maybe_unused]] const std::string& folder,
                            [[maybe_unused]] mode_t mode) {
#ifdef O_TMPFILE
    // Without /proc, such a file might be impossible to name later.
    static const bool has_proc = ::access("/proc/self/fd", X_OK) == 0;
    if (has_proc) {
        return try_open(folder, O_TMPFILE | O_RDWR, mode);
    }
#endif
    return {};
}

/// Names an unnamed file. Returns 0 or an errno value; never replaces anything.
int link_unnamed(int descriptor, const std::string& path) {
    const std::string source = "/proc/self/fd/" + std::to_string(descriptor);
    const DeferSignals defer;
    const int result =
        ::linkat(AT_FDCWD, source.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW);
    return result == 0 ? 0 : errno;
}

/// Returns 0 or an errno value. The old name may remain as a second link.
int rename_without_replacing(const char* from, const char* to) {
#ifdef RENAME_NOREPLACE
    if (::renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0) {
        return 0;
    }
#endif
    if (::link(from, to) == 0) {
        return 0;
    }
    // Either the name is taken, or the file system offers nothing better than looking first.
    FileStatus existing{};
    if (errno == EEXIST || ::lstat(to, &existing) == 0) {
        return EEXIST;
    }
    return std::rename(from, to) == 0 ? 0 : errno;
}

} // namespace

PendingFile::PendingFile(std::string path, mode_t mode) : path_(std::move(path)) {
    const std::string folder = folder_of(path_);
    file_ = try_open_unnamed(folder, mode);
    if (file_.is_open()) {
        return;
    }
    temporary_.emplace(folder);
    {
        const DeferSignals defer;
        file_ = try_open(temporary_->path(), O_CREAT | O_EXCL | O_RDWR, mode);
    }
    if (!file_.is_open()) {
        throw Failure(path_, "create", errno);
    }
}

void PendingFile::publish(bool overwrite) {
    if (!temporary_) {
        if (link_under_final_name()) {
            return;
        }
        if (!overwrite) {
            throw_already_exists(path_);
        }
        // Only a rename can replace a file atomically, and it needs a name to start from.
        link_under_temporary_name();
    }
    file_.close(path_);
    rename_temporary(overwrite);
    temporary_.reset();
}

bool PendingFile::link_under_final_name() {
    const int error = link_unnamed(file_.get(), path_);
    if (error == EEXIST) {
        return false;
    }
    if (error != 0) {
        throw Failure(path_, "create", error);
    }
    try {
        file_.close(path_);
    } catch (const Failure&) {
        ::unlink(path_.c_str());
        throw;
    }
    return true;
}

void PendingFile::link_under_temporary_name() {
    temporary_.emplace(folder_of(path_));
    if (const int error = link_unnamed(file_.get(), temporary_->path()); error != 0) {
        throw Failure(path_, "replace", error);
    }
}

void PendingFile::rename_temporary(bool overwrite) {
    const char* const from = temporary_->path().c_str();
    if (overwrite) {
        if (std::rename(from, path_.c_str()) != 0) {
            throw Failure(path_, "replace", errno);
        }
        return;
    }
    const int error = rename_without_replacing(from, path_.c_str());
    if (error == EEXIST) {
        throw_already_exists(path_);
    }
    if (error != 0) {
        throw Failure(path_, "create", error);
    }
}

std::string folder_of(const std::string& path) {
    const std::size_t slash = path.rfind('/');
    if (slash == std::string::npos) {
        return ".";
    }
    return slash == 0 ? "/" : path.substr(0, slash);
}

void sync_folder(const std::string& folder) {
    const Descriptor opened = try_open(folder, O_RDONLY | O_DIRECTORY);
    if (!opened.is_open()) {
        throw Failure(folder, "sync", errno);
    }
    sync_to_disk(opened.get(), folder);
}

void throw_already_exists(const std::string& path) {
    throw Failure(path, "already exists; use -f to overwrite it");
}

} // namespace huff::cli
