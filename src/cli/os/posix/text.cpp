#include "os/text.hpp"

#include <fnmatch.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include <clocale>

namespace huff::cli::os {
namespace {

/// Null if it is not installed, and then uselocale() changes nothing.
locale_t utf8_locale() {
    static const locale_t locale = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", locale_t{});
    return locale;
}

} // namespace

bool matches_glob(const std::string& glob, const std::string& path, GlobExtent extent) {
    const int flags = extent == GlobExtent::whole_path ? 0 : FNM_LEADING_DIR;
    // The locale holds for this call alone, since libarchive would convert names to it.
    static const locale_t users_locale = ::newlocale(LC_CTYPE_MASK, "", locale_t{});
    const locale_t previous = ::uselocale(users_locale);
    int result = ::fnmatch(glob.c_str(), path.c_str(), flags);
    ::uselocale(previous);
    // Some C libraries give an error for bytes that are no text in the locale.
    if (result != 0 && result != FNM_NOMATCH) {
        result = ::fnmatch(glob.c_str(), path.c_str(), flags);
    }
    return result == 0;
}

std::optional<std::tm> local_time(std::int64_t seconds) {
    const auto time = static_cast<std::time_t>(seconds);
    std::tm parts{};
    return ::localtime_r(&time, &parts) == nullptr ? std::nullopt : std::optional(parts);
}

Utf8Locale::Utf8Locale() : previous_(::uselocale(utf8_locale())) {}

Utf8Locale::~Utf8Locale() {
    ::uselocale(static_cast<locale_t>(previous_));
}

bool Utf8Locale::is_available() {
    return utf8_locale() != locale_t{};
}

} // namespace huff::cli::os
