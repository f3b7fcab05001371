// The members that the user asked for.
#pragma once

#include "archive/exclusions.hpp"
#include "tar/name_table.hpp"

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli::tar {

struct MemberChoice {
    std::vector<std::string> names; ///< None means all.
    bool wildcards = false;         ///< The names are globs, whose `*` matches slashes too.
    std::vector<std::string> excluded_globs;
    /// If set, only this one of the members that share a name, counting from 1.
    std::optional<unsigned> occurrence;
};

/// A name stands for that member and, if it is a folder, all inside.
class Selection {
public:
    explicit Selection(const MemberChoice& choice);

    /// Must be given each member's stored name in turn. Also notes which of the names asked for it.
    bool wants(std::string_view stored_name);

    /// The same for a member that is damaged, and so is not counted as an occurrence.
    bool would_want(std::string_view stored_name);

    /// The names, as typed, that no member has matched.
    [[nodiscard]] std::vector<std::string> missing() const;

    /// What to say about one of those.
    [[nodiscard]] std::string why_missing(std::string_view typed, std::string_view archive) const;

private:
    struct WantedName {
        std::string typed;
        bool found = false;
    };

    bool is_chosen(std::string_view stored_name, const std::string& name);
    bool is_named(std::string_view name);
    bool is_matched(const std::string& prefix, const std::string& name);

    std::map<std::string, WantedName, std::less<>> wanted_names_; ///< By normalized name.
    std::vector<std::pair<Glob, WantedName*>> wanted_globs_;
    bool wildcards_;
    Exclusions exclusions_;
    std::optional<unsigned> occurrence_;
    NameTable<unsigned> occurrences_;
    bool has_top_folder_ = false;
};

} // namespace huff::cli::tar
