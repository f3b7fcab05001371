#include "io/descriptor.hpp"

#include "failure.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

namespace huff::cli {
namespace {

/// Repeats a system call that a signal interrupted.
template <typename Call>
auto uninterrupted(Call call) {
    auto result = call();
    while (result < 0 && errno == EINTR) {
        result = call();
    }
    return result;
}

/// The same, but also waits for `event` on a descriptor that our parent made non-blocking.
template <typename Call>
ssize_t when_ready(int descriptor, short event, Call call) {
    ssize_t result = uninterrupted(call);
    while (result < 0 && errno == EAGAIN) {
        pollfd request{.fd = descriptor, .events = event, .revents = 0};
        if (uninterrupted([&] { return ::poll(&request, 1, -1); }) < 0) {
            return -1;
        }
        result = uninterrupted(call);
    }
    return result;
}

std::size_t checked_read(ssize_t count, std::string_view name) {
    if (count < 0) {
        throw Failure(name, "read", errno);
    }
    return static_cast<std::size_t>(count);
}

} // namespace

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
}

Descriptor::~Descriptor() {
    if (is_open()) {
        ::close(number_);
    }
}

void Descriptor::close(std::string_view name) {
    if (const int error = try_close(); error != 0) {
        throw Failure(name, "close", error);
    }
}

int Descriptor::try_close() noexcept {
    // Never retried: the descriptor is gone even after EINTR, and may be another thread's by now.
    return ::close(std::exchange(number_, -1)) == 0 || errno == EINTR ? 0 : errno;
}

Descriptor try_open(const std::string& path, int flags, mode_t mode) noexcept {
    return try_open_at(AT_FDCWD, path, flags, mode);
}

Descriptor try_open_at(int base, const std::string& path, int flags, mode_t mode) noexcept {
    return Descriptor(uninterrupted(
        [&] { return ::openat(base, path.c_str(), flags | O_CLOEXEC | O_NOCTTY, mode); }));
}

FileStatus status_of(int descriptor, std::string_view name) {
    FileStatus status{};
    if (::fstat(descriptor, &status) != 0) {
        throw Failure(name, "examine", errno);
    }
    return status;
}

#ifdef __APPLE__
timespec access_time(const FileStatus& status) {
    return status.st_atimespec;
}

timespec modification_time(const FileStatus& status) {
    return status.st_mtimespec;
}
#else
timespec access_time(const FileStatus& status) {
    return status.st_atim;
}

timespec modification_time(const FileStatus& status) {
    return status.st_mtim;
}
#endif

bool was_modified(const FileStatus& before, const FileStatus& after) {
    const timespec then = modification_time(before);
    const timespec now = modification_time(after);
    return after.st_size != before.st_size || now.tv_sec != then.tv_sec ||
           now.tv_nsec != then.tv_nsec;
}

std::optional<std::uint64_t> regular_size(const FileStatus& status) {
    if (!S_ISREG(status.st_mode)) {
        return std::nullopt;
    }
    return static_cast<std::uint64_t>(status.st_size);
}

std::size_t read_some(int descriptor, std::span<std::byte> buffer, std::string_view name) {
    const auto call = [&] { return ::read(descriptor, buffer.data(), buffer.size()); };
    return checked_read(when_ready(descriptor, POLLIN, call), name);
}

std::size_t read_some_at(int descriptor, std::uint64_t offset, std::span<std::byte> buffer,
                         std::string_view name) {
    const auto call = [&] {
        return ::pread(descriptor, buffer.data(), buffer.size(), static_cast<off_t>(offset));
    };
    return checked_read(uninterrupted(call), name);
}

int try_write_all(int descriptor, std::span<const std::byte> bytes) noexcept {
    while (!bytes.empty()) {
        const ssize_t count = when_ready(
            descriptor, POLLOUT, [&] { return ::write(descriptor, bytes.data(), bytes.size()); });
        if (count <= 0) {
            return count == 0 ? ENOSPC : errno;
        }
        bytes = bytes.subspan(static_cast<std::size_t>(count));
    }
    return 0;
}

void write_all(int descriptor, std::span<const std::byte> bytes, std::string_view name) {
    const int error = try_write_all(descriptor, bytes);
    if (error == EPIPE) {
        throw ClosedPipe();
    }
    if (error != 0) {
        throw Failure(name, "write", error);
    }
}

void write_all_at(int descriptor, std::uint64_t offset, std::span<const std::byte> bytes,
                  std::string_view name) {
    while (!bytes.empty()) {
        const ssize_t count = uninterrupted([&] {
            return ::pwrite(descriptor, bytes.data(), bytes.size(), static_cast<off_t>(offset));
        });
        if (count <= 0) {
            throw Failure(name, "write", count == 0 ? ENOSPC : errno);
        }
        offset += static_cast<std::uint64_t>(count);
        bytes = bytes.subspan(static_cast<std::size_t>(count));
    }
}

void sync_to_disk(int descriptor, std::string_view name) {
#ifdef F_FULLFSYNC
    // On macOS, fsync() leaves the data in the drive's cache. Not every file system has this call.
    if (uninterrupted([&] { return ::fcntl(descriptor, F_FULLFSYNC); }) == 0) {
        return;
    }
    if (errno == EIO || errno == ENOSPC) {
        throw Failure(name, "sync", errno);
    }
#endif
    if (uninterrupted([&] { return ::fsync(descriptor); }) != 0) {
        throw Failure(name, "sync", errno);
    }
}

int try_lock(int descriptor, int operation) noexcept {
    return uninterrupted([&] { return ::flock(descriptor, operation); }) == 0 ? 0 : errno;
}

void widen_pipe([[maybe_unused]] int descriptor) noexcept {
#ifdef F_SETPIPE_SZ
    ::fcntl(descriptor, F_SETPIPE_SZ, 1 << 20);
#endif
}

void reserve_standard_descriptors() noexcept {
    for (const int number : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (::fcntl(number, F_GETFD) < 0) {
            // Opened the wrong way round, so that using it fails as it would have.
            ::open("/dev/null", number == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

} // namespace huff::cli
