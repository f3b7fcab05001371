// The members that the user asked for.
#pragma once

#include "archive/exclusions.hpp"

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli::tar {

struct MemberChoice {
    std::vector<std::string> names; ///< None means all.
    bool wildcards = false;         ///< The names are globs, whose `*` matches slashes too.
    std::vector<std::string> excluded_globs;
};

/// A name stands for that member and, if it is a folder, all inside.
class Selection {
public:
    explicit Selection(const MemberChoice& choice);

    /// Also notes which of the names asked for it.
    bool wants(const std::string& normalized_name);

    /// The names, as typed, that no member has matched.
    [[nodiscard]] std::vector<std::string> missing() const;

    /// What to say about one of those.
    [[nodiscard]] std::string why_missing(std::string_view typed, std::string_view archive) const;

private:
    struct WantedName {
        std::string typed;
        bool found = false;
    };

    bool is_named(std::string_view normalized_name);
    bool is_matched(const std::string& normalized_name);

    std::map<std::string, WantedName, std::less<>> wanted_names_; ///< By normalized name.
    bool wildcards_;
    Exclusions exclusions_;
};

} // namespace huff::cli::tar
