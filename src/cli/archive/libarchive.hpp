// libarchive, loaded on first use.
//
// Linking it would load it and a dozen libraries behind it at every start, which takes several
// times as long as compressing a small file.
#pragma once

#include <archive.h>
#include <archive_entry.h>

#include <memory>
#include <new>
#include <string>
#include <string_view>

namespace huff::cli::tar {

/// The functions in use, without their "archive_" prefix and with the types from the headers.
class Libarchive {
    [[nodiscard]] void* find(const char* symbol) const;
    static void* load();

    void* library_ = load();

public:
#define HUFF_IMPORT(name)                                                                          \
    decltype(&::archive_##name) name = /* NOLINT(bugprone-macro-parentheses): a declarator */      \
        reinterpret_cast<decltype(&::archive_##name)>(find("archive_" #name))

    decltype(&::archive_errno) error_number =
        reinterpret_cast<decltype(&::archive_errno)>(find("archive_errno")); // errno is a macro.
    HUFF_IMPORT(error_string);
    HUFF_IMPORT(filter_bytes);
    HUFF_IMPORT(free);

    HUFF_IMPORT(entry_clear);
    HUFF_IMPORT(entry_copy_gname);
    HUFF_IMPORT(entry_copy_hardlink);
    HUFF_IMPORT(entry_copy_pathname);
    HUFF_IMPORT(entry_copy_stat);
    HUFF_IMPORT(entry_copy_symlink);
    HUFF_IMPORT(entry_copy_uname);
    HUFF_IMPORT(entry_filetype);
    HUFF_IMPORT(entry_free);
    HUFF_IMPORT(entry_gid);
    HUFF_IMPORT(entry_gname);
    HUFF_IMPORT(entry_hardlink);
    HUFF_IMPORT(entry_mtime);
    HUFF_IMPORT(entry_mtime_nsec);
    HUFF_IMPORT(entry_new);
    HUFF_IMPORT(entry_pathname);
    HUFF_IMPORT(entry_perm);
    HUFF_IMPORT(entry_rdev);
    HUFF_IMPORT(entry_set_gid);
    HUFF_IMPORT(entry_set_mode);
    HUFF_IMPORT(entry_set_mtime);
    HUFF_IMPORT(entry_set_size);
    HUFF_IMPORT(entry_set_uid);
    HUFF_IMPORT(entry_size);
    HUFF_IMPORT(entry_sparse_add_entry);
    HUFF_IMPORT(entry_strmode);
    HUFF_IMPORT(entry_symlink);
    HUFF_IMPORT(entry_uid);
    HUFF_IMPORT(entry_uname);
    HUFF_IMPORT(entry_unset_atime);
    HUFF_IMPORT(entry_unset_birthtime);
    HUFF_IMPORT(entry_unset_ctime);

    HUFF_IMPORT(read_data_block);
    HUFF_IMPORT(read_data_skip);
    HUFF_IMPORT(read_disk_gname);
    HUFF_IMPORT(read_disk_new);
    HUFF_IMPORT(read_disk_set_standard_lookup);
    HUFF_IMPORT(read_disk_uname);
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

#undef HUFF_IMPORT
};

/// Throws a Failure that says what to install, if the library is missing.
[[nodiscard]] const Libarchive& la();

struct Free {
    void operator()(archive* handle) const { la().free(handle); }
    void operator()(archive_entry* entry) const { la().entry_free(entry); }
};

template <class Object>
using Owned = std::unique_ptr<Object, Free>;

/// Takes the result of one of the *_new() functions.
template <class Object>
[[nodiscard]] Owned<Object> own(Object* object) {
    if (object == nullptr) {
        throw std::bad_alloc();
    }
    return Owned<Object>(object);
}

/// libarchive gives null for a string that is not set.
[[nodiscard]] inline std::string_view or_empty(const char* text) {
    return text == nullptr ? "" : text;
}

/// The handle's last message, safe to print. Throws std::bad_alloc if memory ran out instead.
[[nodiscard]] std::string last_error(archive* handle);

/// For calls that only set a handle up. Throws a Failure unless `status` is ARCHIVE_OK.
void check_setup(archive* handle, int status);

} // namespace huff::cli::tar
