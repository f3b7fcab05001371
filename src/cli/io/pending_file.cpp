#include "io/pending_file.hpp"

#include "failure.hpp"
#include "io/borrowed_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <utility>

namespace huff::cli {
namespace {

Descriptor try_open_unnamed([[maybe_unused]] int base, [[maybe_unused]] const std::string& folder,
                            [[maybe_unused]] mode_t mode) {
#ifdef O_TMPFILE
    // Without /proc, such a file might be impossible to name later.
    static const bool has_proc = ::access("/proc/self/fd", X_OK) == 0;
    if (has_proc) {
        return try_open_at(base, folder, O_TMPFILE | O_RDWR, mode);
    }
#endif
    return {};
}

/// linkat() for a file that has no name. It does not allocate.
int link_descriptor(int descriptor, int base, const char* path) {
#ifdef AT_EMPTY_PATH
    // This is faster than the way through /proc, but before Linux 6.10 only root may use it.
    static std::atomic<bool> may_link_directly = true;
    if (may_link_directly) {
        const int result = ::linkat(descriptor, "", base, path, AT_EMPTY_PATH);
        if (result == 0 || errno != ENOENT) {
            return result;
        }
        may_link_directly = false;
    }
#endif
    std::array<char, 32> source{"/proc/self/fd/"};
    std::to_chars(source.data() + std::strlen(source.data()), &source.back(), descriptor);
    return ::linkat(AT_FDCWD, source.data(), base, path, AT_SYMLINK_FOLLOW);
}

} // namespace

PendingFile::PendingFile(Destination destination, mode_t mode)
    : destination_(std::move(destination)) {
    const std::string folder = folder_of(destination_.path);
    file_ = try_open_unnamed(destination_.base, folder, mode);
    if (file_.is_open()) {
        return;
    }
    temporary_.emplace(folder, destination_.base);
    {
        const DeferSignals defer;
        file_ = try_open_at(destination_.base, temporary_->path(), O_CREAT | O_EXCL | O_RDWR, mode);
    }
    if (!file_.is_open()) {
        throw Failure(destination_.name, "create", errno);
    }
}

void PendingFile::publish(bool overwrite) {
    const BorrowedFile borrowed(file_.get());
    publish_own(overwrite);
}

void PendingFile::publish_own(bool overwrite) {
    if (!temporary_) {
        link_unnamed(overwrite);
        return;
    }
    file_.close(destination_.name);
    destination_.rename_from(*temporary_, overwrite);
    temporary_.reset();
}

void PendingFile::link_unnamed(bool overwrite) {
    const int base = destination_.base;
    destination_.create(overwrite, [&](const char* path) {
        if (link_descriptor(file_.get(), base, path) != 0) {
            return errno;
        }
        // A write can fail as late as this, and must do so before an older file is replaced.
        const int error = file_.try_close();
        if (error != 0) {
            ::unlinkat(base, path, 0);
        }
        return error;
    });
}

void sync_folder(const std::string& folder) {
    const Descriptor opened = try_open(folder, O_RDONLY | O_DIRECTORY);
    if (!opened.is_open()) {
        throw Failure(folder, "sync", errno);
    }
    sync_to_disk(opened.get(), folder);
}

} // namespace huff::cli
