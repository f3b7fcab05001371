#include "io/metadata.hpp"

#include "io/borrowed_file.hpp"
#include "ui/messages.hpp"

#include <fmt/core.h>

#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include <array>
#include <cerrno>
#include <system_error>
#include <vector>

namespace huff::cli {
namespace {

constexpr mode_t read_write_for_all = 0666;

/// If the output belongs to another group, anyone may move between "group" and "others", so
/// both get only the rights that both had.
mode_t for_another_group(mode_t mode) {
    const mode_t shared = mode & (mode >> 3U) & S_IRWXO;
    return (mode & S_IRWXU) | shared << 3U | shared;
}

/// Returns whether the output now has the source's group. Only root can give a file away.
bool copy_owner(const FileStatus& source, int output) {
    return ::fchown(output, source.st_uid, source.st_gid) == 0 ||
           ::fchown(output, unchanged_user, source.st_gid) == 0;
}

/// Makes the output's access control list equal to the source's, and returns whether it is.
/// With such a list, the group bits of a mode are only a limit on its entries: copying them
/// alone could admit the whole group, or users that the output's folder hands down.
bool copy_access_list([[maybe_unused]] int source, [[maybe_unused]] int output,
                      [[maybe_unused]] bool same_group) {
#ifdef __linux__
    const char* const key = "system.posix_acl_access";
    const auto there_is_none = [] { return errno == ENODATA || errno == ENOTSUP; };
    const ssize_t size = ::fgetxattr(source, key, nullptr, 0);
    if (size < 0) {
        return there_is_none() && (::fremovexattr(output, key) == 0 || there_is_none());
    }
    std::vector<char> list(static_cast<std::size_t>(size));
    return same_group && ::fgetxattr(source, key, list.data(), list.size()) == size &&
           ::fsetxattr(output, key, list.data(), list.size(), 0) == 0;
#else
    return true;
#endif
}

void warn_not_copied(std::string_view name, std::string_view what) {
    const int error = errno;
    // File systems such as FAT have nowhere to keep these, which is no news to their users.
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

void copy_metadata(const InputFile& source, int output, std::string_view output_name) {
    const FileStatus& status = source.status();
    // Set-id bits stay behind: they were granted to other bytes.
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
