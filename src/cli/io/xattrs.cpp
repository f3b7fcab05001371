#include "io/xattrs.hpp"

#include <fcntl.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include <cerrno>

namespace huff::cli {

// These calls have no form that starts at an open folder, but /proc has a path for one.
FileXattrs::FileXattrs(int folder, const std::string& leaf, bool follows_symlink)
    : path_(folder == AT_FDCWD || leaf.starts_with('/')
                ? leaf
                : "/proc/self/fd/" + std::to_string(folder) + '/' + leaf),
      follows_symlink_(follows_symlink) {}

bool is_absent_xattr(int error) {
#ifdef ENODATA
    if (error == ENODATA) {
        return true;
    }
#endif
    return error == ENOTSUP || error == ENOSYS;
}

#ifdef __linux__

namespace {

/// Asks `call` for the size and then for the bytes, and starts over if they grow in between.
template <class Call>
std::optional<std::string> read_sized(Call call) {
    for (;;) {
        const ssize_t size = call(nullptr, 0);
        if (size <= 0) {
            return size == 0 ? std::optional(std::string()) : std::nullopt;
        }
        std::string bytes(static_cast<std::size_t>(size), '\0');
        if (const ssize_t filled = call(bytes.data(), bytes.size()); filled >= 0) {
            bytes.resize(static_cast<std::size_t>(filled));
            return bytes;
        }
        if (errno != ERANGE) {
            return std::nullopt;
        }
    }
}

} // namespace

std::optional<std::vector<std::string>> FileXattrs::names() const {
    const auto list = read_sized([this](char* buffer, std::size_t size) {
        return path_.empty()
                   ? ::flistxattr(descriptor_, buffer, size)
                   : (follows_symlink_ ? ::listxattr : ::llistxattr)(path_.c_str(), buffer, size);
    });
    if (!list) {
        return std::nullopt;
    }
    std::vector<std::string> found;
    for (std::size_t start = 0; start < list->size(); start += found.back().size() + 1) {
        found.emplace_back(list->c_str() + start);
    }
    return found;
}

std::optional<std::string> FileXattrs::get(const char* name) const {
    return read_sized([this, name](char* buffer, std::size_t size) {
        return path_.empty() ? ::fgetxattr(descriptor_, name, buffer, size)
                             : (follows_symlink_ ? ::getxattr : ::lgetxattr)(path_.c_str(), name,
                                                                             buffer, size);
    });
}

int FileXattrs::set(const char* name, std::string_view value) const {
    return path_.empty() ? ::fsetxattr(descriptor_, name, value.data(), value.size(), 0)
                         : (follows_symlink_ ? ::setxattr : ::lsetxattr)(
                               path_.c_str(), name, value.data(), value.size(), 0);
}

int FileXattrs::remove(const char* name) const {
    // Looking first is quicker, since removing even an absent list writes to the disk's journal.
    if (!get(name)) {
        return is_absent_xattr(errno) ? 0 : -1;
    }
    return path_.empty() ? ::fremovexattr(descriptor_, name)
                         : (follows_symlink_ ? ::removexattr : ::lremovexattr)(path_.c_str(), name);
}

#else

std::optional<std::vector<std::string>> FileXattrs::names() const {
    errno = ENOTSUP;
    return std::nullopt;
}

std::optional<std::string> FileXattrs::get(const char* /*name*/) const {
    errno = ENOTSUP;
    return std::nullopt;
}

int FileXattrs::set(const char* /*name*/, std::string_view /*value*/) const {
    errno = ENOTSUP;
    return -1;
}

int FileXattrs::remove(const char* /*name*/) const {
    return 0;
}

#endif

} // namespace huff::cli
