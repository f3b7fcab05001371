#include "archive/glob.hpp"

#include <fnmatch.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include <clocale>

namespace huff::cli::tar {

bool matches_glob(const std::string& glob, const std::string& name, int flags) {
    // The locale holds for this call alone, since libarchive would convert names to it. If it is
    // not installed, the handle is null and uselocale() changes nothing.
    static const locale_t users_locale = ::newlocale(LC_CTYPE_MASK, "", locale_t{});
    const locale_t previous = ::uselocale(users_locale);
    int result = ::fnmatch(glob.c_str(), name.c_str(), flags);
    ::uselocale(previous);
    // Some C libraries give an error for bytes that are no text in the locale.
    if (result != 0 && result != FNM_NOMATCH) {
        result = ::fnmatch(glob.c_str(), name.c_str(), flags);
    }
    return result == 0;
}

} // namespace huff::cli::tar
