#include "archive/libarchive.hpp"

#include "failure.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <dlfcn.h>
#include <sys/mman.h>

#include <cerrno>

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

/// Whether the address space has room for libarchive and the libraries behind it, which on Debian
/// take about 45 MiB. dlopen() has no error code that would tell.
bool has_room_to_load() {
    constexpr std::size_t room = 64 << 20;
    void* const trial = ::mmap(nullptr, room, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return trial != MAP_FAILED && ::munmap(trial, room) == 0;
}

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
    if (!has_room_to_load()) {
        throw std::bad_alloc();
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
    if (la().error_number(handle) == ENOMEM) {
        throw std::bad_alloc();
    }
    const std::string_view message = or_empty(la().error_string(handle));
    return message.empty() ? "unknown error" : printable(message);
}

void check_setup(archive* handle, int status) {
    if (status != ARCHIVE_OK) {
        throw Failure("libarchive", last_error(handle));
    }
}

} // namespace huff::cli::tar
