#include "os/attributes.hpp"
#include "os/posix/calls.hpp"

#ifdef __linux__
#include <sys/xattr.h>
#endif

namespace huff::cli::os {

bool is_absent_xattr(Error error) {
#ifdef ENODATA
    if (error.value() == ENODATA) {
        return true;
    }
#endif
    return is_unsupported(error);
}

#ifdef __linux__

namespace {

/// Calls the one of the three forms of a function that suits the subject.
template <class ByDescriptor, class ByPath, class... Arguments>
ssize_t call_on(const Subject& subject, ByDescriptor on_open_file, ByPath on_target,
                ByPath on_symlink, Arguments... arguments) {
    if (!subject.path) {
        return on_open_file(descriptor(subject.file), arguments...);
    }
    // These calls have no form that starts at an open folder, but /proc has a path for one.
    const auto [base, text] = *subject.path;
    const std::string path = base == working_folder || *text == '/'
                                 ? text
                                 : "/proc/self/fd/" + std::to_string(descriptor(base)) + '/' + text;
    return (subject.symlink == Symlink::follow ? on_target : on_symlink)(path.c_str(),
                                                                         arguments...);
}

/// Asks `call` for the size and then for the bytes, and starts over if they grow in between.
template <class Call>
Result<std::string> read_sized(Call call) {
    for (;;) {
        const ssize_t size = call(nullptr, 0);
        if (size < 0) {
            return last_error();
        }
        std::string bytes(static_cast<std::size_t>(size), '\0');
        if (const ssize_t filled = size == 0 ? 0 : call(bytes.data(), bytes.size()); filled >= 0) {
            bytes.resize(static_cast<std::size_t>(filled));
            return bytes;
        }
        if (errno != ERANGE) {
            return last_error();
        }
    }
}

} // namespace

Result<std::vector<std::string>> xattr_names(const Subject& subject) {
    const Result<std::string> list = read_sized([&](char* buffer, std::size_t size) {
        return call_on(subject, ::flistxattr, ::listxattr, ::llistxattr, buffer, size);
    });
    if (!list) {
        return list.error();
    }
    std::vector<std::string> names;
    for (std::size_t start = 0; start < list->size(); start += names.back().size() + 1) {
        names.emplace_back(list->c_str() + start);
    }
    return names;
}

Result<std::string> get_xattr(const Subject& subject, const char* name) {
    return read_sized([&](char* buffer, std::size_t size) {
        return call_on(subject, ::fgetxattr, ::getxattr, ::lgetxattr, name, buffer, size);
    });
}

Error set_xattr(const Subject& subject, const char* name, std::string_view value) {
    return error_of(call_on(subject, ::fsetxattr, ::setxattr, ::lsetxattr, name, value.data(),
                            value.size(), 0));
}

Error remove_xattr(const Subject& subject, const char* name) {
    // Looking first is quicker, since removing even an absent list writes to the disk's journal.
    if (const Error error = get_xattr(subject, name).error()) {
        return is_absent_xattr(error) ? Error() : error;
    }
    return error_of(call_on(subject, ::fremovexattr, ::removexattr, ::lremovexattr, name));
}

#else

Result<std::vector<std::string>> xattr_names(const Subject& /*subject*/) {
    return error_from(ENOTSUP);
}

Result<std::string> get_xattr(const Subject& /*subject*/, const char* /*name*/) {
    return error_from(ENOTSUP);
}

Error set_xattr(const Subject& /*subject*/, const char* /*name*/, std::string_view /*value*/) {
    return error_from(ENOTSUP);
}

Error remove_xattr(const Subject& /*subject*/, const char* /*name*/) {
    return {};
}

#endif

} // namespace huff::cli::os
