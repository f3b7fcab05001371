#include "io/destination.hpp"

#include "io/descriptor.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>

namespace huff::cli {
namespace {

int make_undisturbed(const Destination::Make& make, const std::string& path) {
    const DeferSignals defer;
    return make(path.c_str());
}

/// Returns 0 or an errno value.
int rename_replacing(int base, const char* from, const char* to) {
    return ::renameat(base, from, base, to) == 0 ? 0 : errno;
}

/// Returns 0 or an errno value. The old name may remain as a second link.
int rename_without_replacing(int base, const char* from, const char* to) {
#ifdef RENAME_NOREPLACE
    if (::renameat2(base, from, base, to, RENAME_NOREPLACE) == 0) {
        return 0;
    }
#endif
    if (::linkat(base, from, base, to, 0) == 0) {
        return 0;
    }
    // Either the name is taken, or the file system offers nothing better than looking first.
    FileStatus existing{};
    if (errno == EEXIST || ::fstatat(base, to, &existing, AT_SYMLINK_NOFOLLOW) == 0) {
        return EEXIST;
    }
    return rename_replacing(base, from, to);
}

void check_naming(int error, const std::string& name, bool replacing) {
    if (error == EEXIST && !replacing) {
        throw AlreadyExists(name);
    }
    if (error != 0) {
        throw Failure(name, replacing ? "replace" : "create", error);
    }
}

} // namespace

void Destination::create(bool overwrite, const Make& make) const {
    if (const int error = make(path.c_str()); error != EEXIST || !overwrite) {
        check_naming(error, name, false);
        return;
    }
    // Only a rename can replace a file atomically, and it needs a name to start from.
    const TemporaryName temporary(folder_of(path), base);
    check_naming(make_undisturbed(make, temporary.path()), name, true);
    rename_from(temporary, true);
}

void Destination::rename_from(const TemporaryName& temporary, bool overwrite) const {
    const auto rename = overwrite ? rename_replacing : rename_without_replacing;
    check_naming(rename(base, temporary.path().c_str(), path.c_str()), name, overwrite);
}

std::string folder_of(const std::string& path) {
    const std::size_t slash = path.rfind('/');
    if (slash == std::string::npos) {
        return ".";
    }
    return slash == 0 ? "/" : path.substr(0, slash);
}

} // namespace huff::cli
