#include "archive/reading/selection.hpp"

#include "archive/glob.hpp"
#include "archive/member_names.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <fnmatch.h>

namespace huff::cli::tar {

Selection::Selection(const MemberChoice& choice)
    : wildcards_(choice.wildcards), exclusions_(choice.excluded_globs) {
    for (const std::string& name : choice.names) {
        // An unset shell variable must not turn into the top folder and so select everything.
        wanted_names_[name.empty() ? name : normalized_name(name)].typed = name;
    }
}

bool Selection::wants(const std::string& normalized_name) {
    // Both run, so that every name that asks for this member counts as found.
    const bool named = is_named(normalized_name);
    const bool matched = wildcards_ && is_matched(normalized_name);
    return (named || matched) && !exclusions_.excludes_with_folders(normalized_name);
}

bool Selection::is_matched(const std::string& normalized_name) {
    bool matched = false;
    for (auto& [glob, entry] : wanted_names_) {
        if (matches_glob(glob, normalized_name, FNM_LEADING_DIR)) {
            matched = entry.found = true;
        }
    }
    return matched;
}

bool Selection::is_named(std::string_view normalized_name) {
    bool wanted = wanted_names_.empty();
    for (std::string_view name = normalized_name;;) {
        if (const auto entry = wanted_names_.find(name); entry != wanted_names_.end()) {
            wanted = entry->second.found = true;
        }
        if (name == top_folder) {
            return wanted;
        }
        const std::size_t slash = name.rfind('/');
        name = slash == std::string_view::npos ? top_folder : name.substr(0, slash);
    }
}

std::vector<std::string> Selection::missing() const {
    std::vector<std::string> names;
    for (const auto& [normalized, entry] : wanted_names_) {
        if (!entry.found) {
            names.push_back(entry.typed);
        }
    }
    return names;
}

std::string Selection::why_missing(std::string_view typed, std::string_view archive) const {
    const bool may_be_glob = !wildcards_ && typed.find_first_of("*?[") != std::string_view::npos;
    return fmt::format("is not in {}; 'huff l' shows what is{}", printable(archive),
                       may_be_glob ? ", and a pattern needs --wildcards" : "");
}

} // namespace huff::cli::tar
