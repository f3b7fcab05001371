#include "io/metadata.hpp"

#include "io/borrowed_file.hpp"
#include "io/xattrs.hpp"
#include "ui/messages.hpp"

#include <fmt/core.h>

#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

namespace huff::cli {
namespace {

constexpr mode_t read_write_for_all = 0666;

/// If the output belongs to another group, anyone may move between "group" and "others", so
/// both get only the rights that both had.
mode_t for_another_group(mode_t mode) {
    const mode_t shared = mode & (mode >> 3U) & S_IRWXO;
    return static_cast<mode_t>((mode & S_IRWXU) | shared << 3U | shared);
}

/// Makes the output's access control list equal to the source's, and returns whether it is.
/// With such a list, the group bits of a mode are only a limit on its entries: copying them
/// alone could admit the whole group, or users that the output's folder hands down.
bool copy_access_list(int source, int output, bool same_group) {
    const std::optional<std::string> list = FileXattrs(source).get(access_acl_xattr);
    if (!list) {
        return is_absent_xattr(errno) && FileXattrs(output).remove(access_acl_xattr) == 0;
    }
    return same_group && FileXattrs(output).set(access_acl_xattr, *list) == 0;
}

void warn_not_copied(std::string_view name, std::string_view what) {
    const int error = errno;
    // File systems such as FAT cannot keep these, and a warning for every file would be noise.
    if (error != EPERM && error != ENOTSUP && error != ENOSYS) {
        print_warning(name, fmt::format("cannot copy the source's {}: {}", what,
                                        std::generic_category().message(error)));
    }
}

} // namespace

mode_t initial_mode(const InputFile* source) {
    if (source != nullptr && source->is_regular()) {
        return S_IRUSR | S_IWUSR;
    }
    // A pipe's own mode says nothing of its data: the shell's <(...) is always private.
    if (source == nullptr || source->is_stdin() || S_ISFIFO(source->status().st_mode)) {
        return read_write_for_all;
    }
    return (for_another_group(source->status().st_mode) & read_write_for_all) | S_IWUSR;
}

bool copy_owner(const FileStatus& source, int output) {
    return ::fchown(output, source.st_uid, source.st_gid) == 0 ||
           ::fchown(output, unchanged_user, source.st_gid) == 0;
}

void copy_metadata(const InputFile& source, int output, std::string_view output_name) {
    const FileStatus& status = source.status();
    // Set-id bits are not copied: they were granted to a program, which the output is not.
    mode_t mode = status.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);

    // The owner comes first, or the mode would apply to the wrong group for a moment.
    const bool same_group = copy_owner(status, output);
    const BorrowedFile borrowed(output);
    if (!same_group) {
        mode = for_another_group(mode);
    }
    if (!copy_access_list(source.descriptor(), output, same_group)) {
        mode &= S_IRWXU;
    }
    if (::fchmod(output, mode) != 0) {
        warn_not_copied(output_name, "permissions");
    }
    const std::array times{access_time(status), modification_time(status)};
    if (::futimens(output, times.data()) != 0) {
        warn_not_copied(output_name, "time");
    }
}

} // namespace huff::cli
