#include "archive/libarchive.hpp"

#include "failure.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <dlfcn.h>

namespace huff::cli::tar {
namespace {

/// What the library that the build found calls itself. CMake builds of libarchive before 3.7.5
/// have numbers of their own.
constexpr const char* built_against = HUFF_LIBARCHIVE_NAME;

#ifdef __APPLE__
constexpr const char* usual_name = "libarchive.13.dylib";
#else
constexpr const char* usual_name = "libarchive.so.13";
#endif

[[noreturn]] void throw_unusable() {
    throw Failure("libarchive",
                  fmt::format("{}; archives need version 3.3 or later (on Debian and Ubuntu, "
                              "install libarchive13)",
                              printable(or_empty(::dlerror()))));
}

} // namespace

void* Libarchive::load() {
    for (const char* const name : {built_against, usual_name}) {
        if (void* const library = ::dlopen(name, RTLD_LAZY | RTLD_LOCAL)) {
            return library;
        }
    }
    throw_unusable();
}

void* Libarchive::find(const char* symbol) const {
    void* const function = ::dlsym(library_, symbol);
    if (function == nullptr) {
        throw_unusable();
    }
    return function;
}

const Libarchive& la() {
    static const Libarchive library;
    return library;
}

std::string last_error(archive* handle) {
    const std::string_view message = or_empty(la().error_string(handle));
    return message.empty() ? "unknown error" : printable(message);
}

void check_setup(archive* handle, int status) {
    if (status != ARCHIVE_OK) {
        throw Failure("libarchive", last_error(handle));
    }
}

} // namespace huff::cli::tar
