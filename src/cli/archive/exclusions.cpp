#include "archive/exclusions.hpp"

#include "archive/glob.hpp"
#include "archive/member_names.hpp"

#include <fnmatch.h>

#include <algorithm>

namespace huff::cli::tar {

Exclusions::Exclusions(const std::vector<std::string>& globs) {
    for (const std::string& glob : globs) {
        // A glob loses a leading "/" or ".." just as names do, so it may be typed like the path.
        const std::string trimmed = storable_name(glob);
        whole_name_globs_.push_back(trimmed);
        if (!glob.starts_with("./") && !can_escape(glob)) {
            whole_name_globs_.push_back("*/" + trimmed);
        }
    }
}

bool Exclusions::excludes(const std::string& normalized_name) const {
    return matches(normalized_name, 0);
}

bool Exclusions::excludes_with_folders(const std::string& normalized_name) const {
    return matches(normalized_name, FNM_LEADING_DIR);
}

bool Exclusions::matches(const std::string& normalized_name, int flags) const {
    // The top folder is spared, or ".*" would exclude everything.
    return normalized_name != top_folder &&
           std::any_of(
               whole_name_globs_.begin(), whole_name_globs_.end(),
               [&](const std::string& glob) { return matches_glob(glob, normalized_name, flags); });
}

} // namespace huff::cli::tar
