// File descriptors, and reads and writes that survive interruptions and short counts.
//
// `name` is what a Failure calls the file.
#pragma once

#include <sys/stat.h>
#include <sys/types.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace huff::cli {

/// The path that stands for standard input or output, and what messages call those.
inline constexpr std::string_view standard_stream = "-";
inline constexpr std::string_view stdin_name = "(stdin)";
inline constexpr std::string_view stdout_name = "(stdout)";

/// What messages call the input at `path`.
[[nodiscard]] inline std::string_view input_name(std::string_view path) {
    return path == standard_stream ? stdin_name : path;
}

using FileStatus = struct stat;

/// What chmod sets: the permissions, and the set-id and sticky bits.
inline constexpr mode_t mode_bits = 07777;

/// `mode` without `bits`. The cast is for macOS, whose mode_t is narrower than an int.
[[nodiscard]] constexpr mode_t without(unsigned mode, unsigned bits) {
    return static_cast<mode_t>(mode & ~bits);
}

/// What chown leaves as it is.
inline constexpr auto unchanged_user = static_cast<uid_t>(-1);
inline constexpr auto unchanged_group = static_cast<gid_t>(-1);

/// Owns a descriptor, or none.
class Descriptor {
public:
    Descriptor() = default;
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept;
    /// Ignores errors, so call close() on anything that was written and is to be kept.
    ~Descriptor();

    [[nodiscard]] int get() const { return number_; }
    [[nodiscard]] bool is_open() const { return number_ >= 0; }

    /// Network file systems report a failed write only here.
    void close(std::string_view name);
    /// Returns 0 or an errno value.
    [[nodiscard]] int try_close() noexcept;

private:
    int number_ = -1;
};

/// open(2). On failure the result is not open, and errno says why.
[[nodiscard]] Descriptor try_open(const std::string& path, int flags, mode_t mode = 0) noexcept;
/// The same, with a relative path starting at the open folder `base`.
[[nodiscard]] Descriptor try_open_at(int base, const std::string& path, int flags,
                                     mode_t mode = 0) noexcept;

[[nodiscard]] FileStatus status_of(int descriptor, std::string_view name);

/// What tells one file from all others.
using Inode = std::pair<dev_t, ino_t>;
[[nodiscard]] inline Inode inode_of(const FileStatus& status) {
    return {status.st_dev, status.st_ino};
}

[[nodiscard]] inline bool is_same_file(const FileStatus& a, const FileStatus& b) {
    return inode_of(a) == inode_of(b);
}

[[nodiscard]] timespec access_time(const FileStatus& status);
[[nodiscard]] timespec modification_time(const FileStatus& status);

/// Whether the file's size or modification time differs.
[[nodiscard]] bool was_modified(const FileStatus& before, const FileStatus& after);

/// Nothing unless it is a regular file.
[[nodiscard]] std::optional<std::uint64_t> regular_size(const FileStatus& status);

/// Both return 0 only at the end of the file.
std::size_t read_some(int descriptor, std::span<std::byte> buffer, std::string_view name);
std::size_t read_some_at(int descriptor, std::uint64_t offset, std::span<std::byte> buffer,
                         std::string_view name);

/// Throws Failure or ClosedPipe.
void write_all(int descriptor, std::span<const std::byte> bytes, std::string_view name);
void write_all_at(int descriptor, std::uint64_t offset, std::span<const std::byte> bytes,
                  std::string_view name);

/// Returns 0 or an errno value. Safe in a signal handler.
[[nodiscard]] int try_write_all(int descriptor, std::span<const std::byte> bytes) noexcept;

/// Waits until the file is on the disk.
void sync_to_disk(int descriptor, std::string_view name);

/// flock(2). Returns 0 or an errno value.
[[nodiscard]] int try_lock(int descriptor, int operation) noexcept;

/// Lets a pipe hold a whole chunk, where the system allows it, so that both ends run at once.
void widen_pipe(int descriptor) noexcept;

/// If the caller closed descriptor 0, 1 or 2, the next file opened would take its number, and
/// messages would be written into that file. This fills such gaps with unusable descriptors.
void reserve_standard_descriptors() noexcept;

} // namespace huff::cli
