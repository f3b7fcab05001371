#include "io/pending_file.hpp"

#include "failure.hpp"
#include "io/borrowed_file.hpp"
#include "io/copy.hpp"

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

/// Set once linkat() has refused to name a file, so that later files need not be copied.
std::atomic<bool> linking_is_refused = false;

Descriptor try_open_unnamed([[maybe_unused]] int base, [[maybe_unused]] const std::string& folder,
                            [[maybe_unused]] mode_t mode) {
#ifdef O_TMPFILE
    // Without /proc, such a file might be impossible to name later.
    static const bool has_proc = ::access("/proc/self/fd", X_OK) == 0;
    if (has_proc && !linking_is_refused) {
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

/// Whether the errno value of linkat() is one that a sandbox or a file system without hard links
/// gives, where a rename may still work.
bool is_refusal_to_link(int error) {
    return error == EPERM || error == EACCES || error == ENOENT || error == EXDEV ||
           error == EMLINK || error == EINVAL || error == ENOTSUP || error == ENOSYS;
}

/// Waits until everything on the file system of the open file is on the disk.
void sync_file_system([[maybe_unused]] int file, [[maybe_unused]] const std::string& name) {
#ifdef __linux__
    if (::syncfs(file) == 0) {
        return;
    }
    if (errno != ENOSYS && errno != EPERM) {
        throw Failure(name, "sync", errno);
    }
#endif
    ::sync();
}

} // namespace

PendingFile::PendingFile(Destination destination, mode_t mode)
    : destination_(std::move(destination)),
      file_(try_open_unnamed(destination_.base, folder_of(destination_.path), mode)) {
    if (!file_.is_open()) {
        create_named(mode);
    }
}

void PendingFile::create_named(mode_t mode) {
    temporary_.emplace(folder_of(destination_.path), destination_.base);
    {
        const DeferSignals defer;
        file_ = try_open_at(destination_.base, temporary_->path(), O_CREAT | O_EXCL | O_RDWR, mode);
    }
    if (!file_.is_open()) {
        throw Failure(destination_.name, "create", errno);
    }
}

void PendingFile::publish(bool overwrite) {
    {
        const BorrowedFile borrowed(file_.get());
        if (try_publish(overwrite)) {
            return;
        }
    }
    publish_copy(overwrite);
}

void PendingFile::publish_own(bool overwrite) {
    if (!try_publish(overwrite)) {
        publish_copy(overwrite);
    }
}

/// Returns false if the file has no name and the system refuses to give it one.
bool PendingFile::try_publish(bool overwrite) {
    if (temporary_) {
        file_.close(destination_.name);
        destination_.rename_from(*temporary_, overwrite);
        temporary_.reset();
        return true;
    }
    try {
        link_unnamed(overwrite);
        return true;
    } catch (const Failure& failure) {
        if (!file_.is_open() || !is_refusal_to_link(failure.error_number())) {
            throw;
        }
        return false;
    }
}

void PendingFile::publish_copy(bool overwrite) {
    linking_is_refused = true;
    const Descriptor unnamed = std::move(file_);
    create_named(S_IRUSR | S_IWUSR);
    clone_file(unnamed.get(), file_.get(), destination_.name);
    sync_to_disk(file_.get(), destination_.name); // The caller may have synced the original.
    publish(overwrite);
}

void PendingFile::link_unnamed(bool overwrite) {
    const int base = destination_.base;
    destination_.create(overwrite, [&](const char* path) {
        if (link_descriptor(file_.get(), base, path) != 0) {
            return errno;
        }
        // close() may report a failed write, which has to be known before an older file is
        // replaced.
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
        if (errno != EACCES) {
            throw Failure(folder, "sync", errno);
        }
        // A folder that may be written but not read, such as a drop box, cannot be synced by
        // itself. Any file in it leads to its file system, which can.
        const PendingFile file_in_folder({.path = folder + "/.", .name = folder},
                                         S_IRUSR | S_IWUSR);
        sync_file_system(file_in_folder.descriptor(), folder);
        return;
    }
    try {
        sync_to_disk(opened.get(), folder);
    } catch (const Failure& failure) {
        // Network shares have no such call, and leave it to their server to keep the names.
        const int error = failure.error_number();
        if (error != EINVAL && error != ENOTSUP && error != ENOSYS && error != EBADF) {
            throw;
        }
    }
}

} // namespace huff::cli
