#include "os/file.hpp"

#include "os/posix/calls.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>

namespace huff::cli::os {
namespace {

#if defined(O_PATH)
constexpr int search_flag = O_PATH;
#elif defined(O_SEARCH)
constexpr int search_flag = O_SEARCH;
#else
constexpr int search_flag = O_RDONLY;
#endif

int open_flags(OpenFor purpose) {
    switch (purpose) {
    case OpenFor::reading:
        break;
    case OpenFor::reading_without_waiting:
        return O_RDONLY | O_NONBLOCK;
    case OpenFor::writing:
        return O_WRONLY;
    case OpenFor::updating:
        return O_RDWR;
    case OpenFor::listing:
        return O_RDONLY | O_DIRECTORY;
    case OpenFor::searching:
        return search_flag | O_DIRECTORY;
    }
    return O_RDONLY;
}

Result<File> owned(int result) {
    if (result < 0) {
        return last_error();
    }
    return File(Handle{result});
}

Result<File> open_with(Path path, int flags, Mode mode = 0) {
    return owned(uninterrupted(
        [&] { return ::openat(base_of(path), path.text, flags | O_CLOEXEC | O_NOCTTY, mode); }));
}

template <class Count>
Result<Count> counted(std::int64_t result) {
    if (result < 0) {
        return last_error();
    }
    return static_cast<Count>(result);
}

/// uninterrupted(), which also waits for `event` on a file that our parent made non-blocking.
template <typename Call>
ssize_t when_ready(Handle file, short event, Call call) {
    ssize_t result = uninterrupted(call);
    while (result < 0 && errno == EAGAIN) {
        pollfd request{.fd = descriptor(file), .events = event, .revents = 0};
        if (uninterrupted([&] { return ::poll(&request, 1, -1); }) < 0) {
            return -1;
        }
        result = uninterrupted(call);
    }
    return result;
}

/// Calls `write_some` with what is left of `bytes`, until nothing is.
template <typename WriteSome>
Error write_fully(std::span<const std::byte> bytes, WriteSome write_some) {
    while (!bytes.empty()) {
        const ssize_t count = write_some(bytes);
        if (count <= 0) {
            return error_from(count == 0 ? ENOSPC : errno);
        }
        bytes = bytes.subspan(static_cast<std::size_t>(count));
    }
    return {};
}

} // namespace

File::~File() {
    if (is_open()) {
        ::close(descriptor(handle_));
    }
}

Error File::close() noexcept {
    // Never retried: the descriptor is gone even after EINTR, and may be another thread's by now.
    const int result = ::close(descriptor(std::exchange(handle_, Handle::none)));
    return result == 0 || errno == EINTR ? Error() : last_error();
}

Result<File> open(Path path, OpenFor purpose, Symlink symlink) noexcept {
    return open_with(path, open_flags(purpose) | (symlink == Symlink::follow ? 0 : O_NOFOLLOW));
}

Result<File> create(Path path, Mode mode) noexcept {
    return open_with(path, O_CREAT | O_EXCL | O_RDWR, mode);
}

Result<File> create_unnamed([[maybe_unused]] Path folder, [[maybe_unused]] Mode mode) noexcept {
#ifdef O_TMPFILE
    // Without /proc, such a file might be impossible to name later.
    static const bool has_proc = ::access("/proc/self/fd", X_OK) == 0;
    if (has_proc) {
        return open_with(folder, O_TMPFILE | O_RDWR, mode);
    }
#endif
    return error_from(ENOTSUP);
}

Result<File> duplicate(Handle file) noexcept {
    return owned(::dup(descriptor(file)));
}

Result<std::size_t> read(Handle file, std::span<std::byte> buffer) noexcept {
    return counted<std::size_t>(when_ready(
        file, POLLIN, [&] { return ::read(descriptor(file), buffer.data(), buffer.size()); }));
}

Result<std::size_t> read_at(Handle file, std::uint64_t offset,
                            std::span<std::byte> buffer) noexcept {
    return counted<std::size_t>(uninterrupted([&] {
        return ::pread(descriptor(file), buffer.data(), buffer.size(), static_cast<off_t>(offset));
    }));
}

bool wait_for_input(Handle file, std::chrono::milliseconds timeout) noexcept {
    pollfd request{.fd = descriptor(file), .events = POLLIN, .revents = 0};
    const int ready = ::poll(&request, 1, static_cast<int>(timeout.count()));
    // If poll() itself fails, reading is the only way to go on.
    return ready > 0 || (ready < 0 && errno != EINTR);
}

Error write(Handle file, std::span<const std::byte> bytes) noexcept {
    return write_fully(bytes, [&](std::span<const std::byte> rest) {
        return when_ready(file, POLLOUT,
                          [&] { return ::write(descriptor(file), rest.data(), rest.size()); });
    });
}

Error write_at(Handle file, std::uint64_t offset, std::span<const std::byte> bytes) noexcept {
    return write_fully(bytes, [&](std::span<const std::byte> rest) {
        const auto at = static_cast<off_t>(offset + bytes.size() - rest.size());
        return uninterrupted(
            [&] { return ::pwrite(descriptor(file), rest.data(), rest.size(), at); });
    });
}

Result<std::uint64_t> position(Handle file) noexcept {
    return counted<std::uint64_t>(::lseek(descriptor(file), 0, SEEK_CUR));
}

Error seek(Handle file, std::uint64_t offset) noexcept {
    return error_of(::lseek(descriptor(file), static_cast<off_t>(offset), SEEK_SET));
}

Result<std::uint64_t> device_size(Handle device) noexcept {
    const off_t before = ::lseek(descriptor(device), 0, SEEK_CUR);
    const off_t end = ::lseek(descriptor(device), 0, SEEK_END);
    return counted<std::uint64_t>(::lseek(descriptor(device), before, SEEK_SET) < 0 ? -1 : end);
}

Error set_size(Handle file, std::uint64_t size) noexcept {
    return error_of(
        uninterrupted([&] { return ::ftruncate(descriptor(file), static_cast<off_t>(size)); }));
}

std::optional<std::vector<Range>> data_extents(Handle file, const Status& status) {
    constexpr std::uint64_t smallest_hole = 512;
    if (status.size_on_disk + smallest_hole > status.size) {
        return std::nullopt;
    }
    const auto size = static_cast<off_t>(status.size);
    std::vector<Range> extents;
    for (off_t end = 0; end < size;) {
        const off_t start = ::lseek(descriptor(file), end, SEEK_DATA);
        if ((start < 0 && errno == ENXIO) || start >= size) {
            extents.push_back({status.size, 0});
            break;
        }
        end = std::min(start < 0 ? start : ::lseek(descriptor(file), start, SEEK_HOLE), size);
        if (end <= start) {
            return std::nullopt;
        }
        extents.push_back(
            {static_cast<std::uint64_t>(start), static_cast<std::uint64_t>(end - start)});
    }
    return extents.front().length < status.size ? std::optional(std::move(extents)) : std::nullopt;
}

std::uint64_t copy_in_kernel([[maybe_unused]] Handle from, [[maybe_unused]] Handle to,
                             std::uint64_t start, [[maybe_unused]] std::uint64_t end) noexcept {
#ifdef __linux__
    constexpr std::uint64_t most_at_once = 1 << 30;
    while (start < end) {
        auto source = static_cast<off_t>(start);
        auto target = source;
        const auto size = static_cast<std::size_t>(std::min(end - start, most_at_once));
        const ssize_t count =
            ::copy_file_range(descriptor(from), &source, descriptor(to), &target, size, 0);
        if (count <= 0) {
            break;
        }
        start += static_cast<std::uint64_t>(count);
    }
#endif
    return start;
}

Error sync(Handle file) noexcept {
#ifdef F_FULLFSYNC
    // On macOS, fsync() leaves the data in the drive's cache. Not every file system has this call.
    if (uninterrupted([&] { return ::fcntl(descriptor(file), F_FULLFSYNC); }) == 0) {
        return {};
    }
    if (errno == EIO || errno == ENOSPC) {
        return last_error();
    }
#endif
    return error_of(uninterrupted([&] { return ::fsync(descriptor(file)); }));
}

Error sync_folder(Handle folder) noexcept {
    // Network shares have no such call, and leave it to their server to keep the names.
    const Error error = sync(folder);
    const bool has_no_such_call =
        is_unsupported(error) || error.value() == EINVAL || error.value() == EBADF;
    return has_no_such_call ? Error() : error;
}

Error sync_file_system([[maybe_unused]] Handle file) noexcept {
#ifdef __linux__
    const Error error = error_of(::syncfs(descriptor(file)));
    if (error.value() != ENOSYS && error.value() != EPERM) {
        return error;
    }
#endif
    ::sync();
    return {};
}

void widen_pipe([[maybe_unused]] Handle pipe) noexcept {
#ifdef F_SETPIPE_SZ
    constexpr int usual_chunk_size = 1 << 20;
    ::fcntl(descriptor(pipe), F_SETPIPE_SZ, usual_chunk_size);
#endif
}

} // namespace huff::cli::os
