#include "tar/libarchive.hpp"

#include "tar/tar_error.hpp"
#include "text/escape.hpp"

#include <array>
#include <system_error>
#include <utility>

namespace huff::cli::tar {
namespace {

constexpr std::array<std::pair<os::FileType, unsigned>, 7> file_types{{
    {os::FileType::regular, AE_IFREG},
    {os::FileType::folder, AE_IFDIR},
    {os::FileType::symlink, AE_IFLNK},
    {os::FileType::fifo, AE_IFIFO},
    {os::FileType::socket, AE_IFSOCK},
    {os::FileType::character_device, AE_IFCHR},
    {os::FileType::block_device, AE_IFBLK},
}};

} // namespace

void Free::operator()(archive* handle) const {
    la().free(handle);
}

void Free::operator()(archive_entry* entry) const {
    la().entry_free(entry);
}

unsigned libarchive_type(os::FileType type) {
    for (const auto& [ours, theirs] : file_types) {
        if (ours == type) {
            return theirs;
        }
    }
    return 0;
}

os::FileType type_of(archive_entry* entry) {
    const unsigned type = la().entry_filetype(entry);
    for (const auto& [ours, theirs] : file_types) {
        if (theirs == type) {
            return ours;
        }
    }
    return os::FileType::unknown;
}

const Libarchive& la() {
    static const Libarchive library;
    return library;
}

std::string last_error(archive* handle) {
    if (std::errc{la().error_number(handle)} == std::errc::not_enough_memory) {
        throw std::bad_alloc();
    }
    const std::string_view message = or_empty(la().error_string(handle));
    return message.empty() ? "unknown error" : printable(message);
}

void check_setup(archive* handle, int status) {
    if (status != ARCHIVE_OK) {
        throw TarError(Fault::library, last_error(handle), "libarchive");
    }
}

} // namespace huff::cli::tar
