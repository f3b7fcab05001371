#include "io/pending_file.hpp"

#include "failure.hpp"
#include "io/borrowed_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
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
    const std::string source = "/proc/self/fd/" + std::to_string(file_.get());
    destination_.create(overwrite, [&](const char* path) {
        if (::linkat(AT_FDCWD, source.c_str(), base, path, AT_SYMLINK_FOLLOW) != 0) {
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
