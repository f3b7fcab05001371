#include "os/folder.hpp"

#include "os/posix/calls.hpp"

#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/sysmacros.h>
#endif

#include <array>
#include <atomic>
#include <charconv>
#include <climits>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>
#include <string_view>

namespace huff::cli::os {

Result<std::vector<std::string>> list_folder(Handle folder) {
    struct Close {
        void operator()(DIR* stream) const { ::closedir(stream); }
    };
    // fdopendir() takes over its descriptor. Giving it a copy lets the stream, with its large
    // buffer, be closed while the folder stays open.
    const int copy = ::dup(descriptor(folder));
    if (copy < 0) {
        return last_error();
    }
    const std::unique_ptr<DIR, Close> stream(::fdopendir(copy));
    if (!stream) {
        const Error error = last_error();
        ::close(copy);
        return error;
    }
    std::vector<std::string> names;
    for (errno = 0; const dirent* const entry = ::readdir(stream.get()); errno = 0) {
        if (const std::string_view name = entry->d_name; name != "." && name != "..") {
            names.emplace_back(name);
        }
    }
    if (errno != 0) {
        return last_error();
    }
    return names;
}

Error make_folder(Path path, Mode mode) noexcept {
    return error_of(::mkdirat(base_of(path), path.text, static_cast<mode_t>(mode)));
}

Result<bool> make_folders(const std::string& path) {
    Error error;
    const bool is_new = std::filesystem::create_directories(path, error);
    if (error) {
        return error;
    }
    return is_new;
}

Error make_special_file(Path path, FileType type, Mode mode, DeviceNumber device) noexcept {
    const Mode type_bits = type == FileType::character_device ? S_IFCHR
                           : type == FileType::block_device   ? S_IFBLK
                                                              : S_IFIFO;
    return error_of(::mknodat(base_of(path), path.text, static_cast<mode_t>(type_bits | mode),
                              makedev(device.major_part, device.minor_part)));
}

Error make_symlink(Path path, const std::string& target) noexcept {
    return error_of(::symlinkat(target.c_str(), base_of(path), path.text));
}

Error make_hard_link(Path path, Path existing) noexcept {
    return error_of(::linkat(base_of(existing), existing.text, base_of(path), path.text, 0));
}

Error link_unnamed(Path path, Handle file) noexcept {
#ifdef AT_EMPTY_PATH
    // This is faster than the way through /proc, but before Linux 6.10 only root may use it.
    static std::atomic<bool> may_link_directly = true;
    if (may_link_directly) {
        const Error error =
            error_of(::linkat(descriptor(file), "", base_of(path), path.text, AT_EMPTY_PATH));
        if (!is_missing(error)) {
            return error;
        }
        may_link_directly = false;
    }
#endif
    std::array<char, 32> source{"/proc/self/fd/"};
    std::to_chars(source.data() + std::strlen(source.data()), &source.back(), descriptor(file));
    return error_of(::linkat(AT_FDCWD, source.data(), base_of(path), path.text, AT_SYMLINK_FOLLOW));
}

bool is_refusal_to_link(Error error) {
    return is_forbidden(error) || is_missing(error) || is_unsupported(error) ||
           error.value() == EXDEV || error.value() == EMLINK || error.value() == EINVAL;
}

Error rename_over(Path from, Path to) noexcept {
    return error_of(::renameat(base_of(from), from.text, base_of(to), to.text));
}

Error rename_to_vacant(Path from, Path to) noexcept {
#ifdef RENAME_NOREPLACE
    if (::renameat2(base_of(from), from.text, base_of(to), to.text, RENAME_NOREPLACE) == 0) {
        return {};
    }
#endif
    const Error error = make_hard_link(to, from);
    if (!error || error.value() == EEXIST) {
        return error;
    }
    // The file system offers nothing better than looking first.
    return status(to, Symlink::itself) ? error_from(EEXIST) : rename_over(from, to);
}

Error remove_file(Path path) noexcept {
    return error_of(::unlinkat(base_of(path), path.text, 0));
}

Error remove_folder(Path path) noexcept {
    return error_of(::unlinkat(base_of(path), path.text, AT_REMOVEDIR));
}

Result<std::string> read_symlink(Path path) {
    std::array<char, PATH_MAX> target;
    const ssize_t size = ::readlinkat(base_of(path), path.text, target.data(), target.size());
    if (size < 0 || size == PATH_MAX) {
        return error_from(size < 0 ? errno : ENAMETOOLONG);
    }
    return std::string(target.data(), static_cast<std::size_t>(size));
}

} // namespace huff::cli::os
