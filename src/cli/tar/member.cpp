#include "tar/member.hpp"

#include "tar/libarchive.hpp"

namespace huff::cli::tar {

std::string mode_text(const Member& member) {
    const Owned<archive_entry> entry = own(la().entry_new());
    la().entry_set_filetype(entry.get(), libarchive_type(member.type));
    la().entry_set_perm(entry.get(), static_cast<LibarchiveMode>(member.mode));
    // The eleventh character would only flag an access control list.
    std::string text(or_empty(la().entry_strmode(entry.get())).substr(0, 10));
    if (member.is_hard_link) {
        text[0] = 'h';
    }
    return text;
}

} // namespace huff::cli::tar
