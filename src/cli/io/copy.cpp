#include "io/copy.hpp"

#include "failure.hpp"
#include "io/borrowed_file.hpp"
#include "io/descriptor.hpp"
#include "io/sparse.hpp"
#include "io/xattrs.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <vector>

namespace huff::cli {
namespace {

/// Lets the kernel copy, which on some file systems shares the blocks and takes no time. Returns
/// the offset that it reached.
std::uint64_t copy_in_kernel([[maybe_unused]] int from, [[maybe_unused]] int to,
                             std::uint64_t start, [[maybe_unused]] std::uint64_t end) {
#ifdef __linux__
    constexpr std::uint64_t most_at_once = 1 << 30;
    while (start < end) {
        auto source = static_cast<off_t>(start);
        auto target = source;
        const auto size = static_cast<std::size_t>(std::min(end - start, most_at_once));
        const ssize_t count = ::copy_file_range(from, &source, to, &target, size, 0);
        if (count <= 0) {
            break;
        }
        start += static_cast<std::uint64_t>(count);
    }
#endif
    return start;
}

} // namespace

void copy_bytes(int from, int to, std::uint64_t start, std::uint64_t end, std::string_view name) {
    constexpr std::uint64_t piece_size = 256 * 1024;
    std::vector<std::byte> piece;
    for (start = copy_in_kernel(from, to, start, end); start < end; start += piece.size()) {
        piece.resize(static_cast<std::size_t>(std::min(end - start, piece_size)));
        piece.resize(read_some_at(from, start, piece, name));
        if (piece.empty()) {
            throw Failure(name, "shrank while it was copied; try again once nothing writes to it");
        }
        write_all_at(to, start, piece, name);
    }
}

void clone_file(int from, int to, std::string_view name) {
    const FileStatus status = status_of(from, name);
    const auto size = static_cast<std::uint64_t>(status.st_size);
    for (const Range& extent : data_extents(from, status).value_or(std::vector{Range{0, size}})) {
        copy_bytes(from, to, extent.offset, extent.offset + extent.length, name);
    }
    set_size(to, size, name);

    const FileStatus created = status_of(to, name);
    if ((created.st_uid != status.st_uid || created.st_gid != status.st_gid) &&
        ::fchown(to, status.st_uid, status.st_gid) != 0) {
        throw Failure(name, "set the owner", errno);
    }
    const BorrowedFile borrowed(to);
    copy_xattrs(from, to);
    // The list comes after the other attributes, since it may take away the right to set them.
    const FileXattrs target(to);
    const auto acl = FileXattrs(from).get(access_acl_xattr);
    static_cast<void>(acl ? target.set(access_acl_xattr, *acl) : target.remove(access_acl_xattr));
    // Under an access control list, the mode alone would let in other users than it does now.
    if (target.get(access_acl_xattr) != acl) {
        throw Failure(name, "cannot set its access control list");
    }
    // A file system that has no modes refuses to set one, but gives both files the same.
    if (status_of(to, name).st_mode != status.st_mode &&
        ::fchmod(to, static_cast<mode_t>(status.st_mode & mode_bits)) != 0) {
        throw Failure(name, "set the mode", errno);
    }
    const std::array times{access_time(status), modification_time(status)};
    if (::futimens(to, times.data()) != 0 && errno != EPERM && errno != ENOTSUP) {
        throw Failure(name, "set the time", errno);
    }
}

void copy_xattrs(int from, int to) {
    const FileXattrs source(from);
    const FileXattrs target(to);
    for (const std::string& name : source.names().value_or(std::vector<std::string>())) {
        if (const auto value = source.get(name.c_str()); value && name != access_acl_xattr) {
            static_cast<void>(target.set(name.c_str(), *value));
        }
    }
}

} // namespace huff::cli
