#include "archive/glob.hpp"

#include <fnmatch.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include <algorithm>
#include <clocale>

namespace huff::cli::tar {
namespace {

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

} // namespace

Glob::Glob(const std::string& pattern, Start start) : divisions_{{"", pattern}} {
    if (start == Start::any_component) {
        divisions_.push_back({"", "*/" + pattern});
    }
    if (start == Start::name) {
        return;
    }
    // Only whole components without a dot may stand for the prefix. In tar any part of a glob can,
    // so that ".*rc" and "[!s]*c" leave out "./src".
    const std::size_t first_dot = pattern.find('.');
    for (std::size_t slash = pattern.find('/'); slash < first_dot;
         slash = pattern.find('/', slash + 1)) {
        const std::string front = pattern.substr(0, slash + 1);
        divisions_.push_back({front, pattern.substr(slash + 1)});
        if (start == Start::any_component) {
            divisions_.push_back({"*/" + front, pattern.substr(slash + 1)});
        }
    }
}

bool Glob::matches(const std::string& prefix, const std::string& name, int flags) const {
    return std::any_of(divisions_.begin(), divisions_.end(), [&](const Division& division) {
        return (division.for_prefix.empty() || matches_glob(division.for_prefix, prefix, 0)) &&
               matches_glob(division.for_name, name, flags);
    });
}

} // namespace huff::cli::tar
