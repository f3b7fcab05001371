// libarchive, which is loaded on first use unless the build links it (HUFF_LINK_LIBARCHIVE).
//
// Linking its shared library loads that and a dozen libraries behind it at every start, which takes
// several times as long as compressing a small file. A static executable has no such choice.
#pragma once

#include "os/status.hpp"
#include "tar/handles.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <string>
#include <string_view>

namespace huff::cli::tar {

#ifdef HUFF_LINK_LIBARCHIVE
#define HUFF_FIND(function) &::function
#else
/// Throws a TarError that says what to install, if the library or the function is missing.
[[nodiscard]] void* find_in_libarchive(const char* function);
#define HUFF_FIND(function) reinterpret_cast<decltype(&::function)>(find_in_libarchive(#function))
#endif
// NOLINTNEXTLINE(bugprone-macro-parentheses): The name is a declarator.
#define HUFF_IMPORT(name) decltype(&::archive_##name) name = HUFF_FIND(archive_##name)

/// The functions in use, without their "archive_" prefix and with the types from the headers.
struct Libarchive {
    decltype(&::archive_errno) error_number = HUFF_FIND(archive_errno); // errno is a macro.
    HUFF_IMPORT(entry_clear);
    HUFF_IMPORT(entry_copy_gname);
    HUFF_IMPORT(entry_copy_hardlink);
    HUFF_IMPORT(entry_copy_pathname);
    HUFF_IMPORT(entry_copy_symlink);
    HUFF_IMPORT(entry_copy_uname);
    HUFF_IMPORT(entry_filetype);
    HUFF_IMPORT(entry_free);
    HUFF_IMPORT(entry_gid);
    HUFF_IMPORT(entry_gname);
    HUFF_IMPORT(entry_mtime);
    HUFF_IMPORT(entry_mtime_nsec);
    HUFF_IMPORT(entry_new);
    HUFF_IMPORT(entry_pathname);
    HUFF_IMPORT(entry_perm);
    HUFF_IMPORT(entry_rdevmajor);
    HUFF_IMPORT(entry_rdevminor);
    HUFF_IMPORT(entry_set_filetype);
    HUFF_IMPORT(entry_set_gid);
    HUFF_IMPORT(entry_set_mtime);
    HUFF_IMPORT(entry_set_perm);
    HUFF_IMPORT(entry_set_rdevmajor);
    HUFF_IMPORT(entry_set_rdevminor);
    HUFF_IMPORT(entry_set_size);
    HUFF_IMPORT(entry_set_uid);
    HUFF_IMPORT(entry_size);
    HUFF_IMPORT(entry_sparse_add_entry);
    HUFF_IMPORT(entry_strmode);
    HUFF_IMPORT(entry_uid);
    HUFF_IMPORT(entry_uname);
    HUFF_IMPORT(error_string);
    HUFF_IMPORT(filter_bytes);
    HUFF_IMPORT(free);
    HUFF_IMPORT(read_data_block);
    HUFF_IMPORT(read_data_skip);
    HUFF_IMPORT(read_new);
    HUFF_IMPORT(read_next_header);
    HUFF_IMPORT(read_open2);
    HUFF_IMPORT(read_set_options);
    HUFF_IMPORT(read_support_format_tar);
    HUFF_IMPORT(write_close);
    HUFF_IMPORT(write_data);
    HUFF_IMPORT(write_finish_entry);
    HUFF_IMPORT(write_header);
    HUFF_IMPORT(write_new);
    HUFF_IMPORT(write_open);
    HUFF_IMPORT(write_set_bytes_per_block);
    HUFF_IMPORT(write_set_format_pax);
    HUFF_IMPORT(write_set_options);
};

#undef HUFF_IMPORT
#undef HUFF_FIND

/// la().read_new() stands for archive_read_new(). Throws a TarError if the library cannot be
/// loaded.
[[nodiscard]] const Libarchive& la();

/// What the library uses for a type and a mode, which differs between systems.
using LibarchiveMode = decltype(::archive_entry_perm(nullptr));

[[nodiscard]] unsigned libarchive_type(os::FileType type);
[[nodiscard]] os::FileType type_of(archive_entry* entry);

/// libarchive gives null for a string that is not set.
[[nodiscard]] inline std::string_view or_empty(const char* text) {
    return text == nullptr ? "" : text;
}

/// The handle's last message, safe to print. Throws std::bad_alloc if memory ran out instead.
[[nodiscard]] std::string last_error(archive* handle);

/// For calls that only set a handle up. Throws a TarError unless `status` is ARCHIVE_OK.
void check_setup(archive* handle, int status);

} // namespace huff::cli::tar
