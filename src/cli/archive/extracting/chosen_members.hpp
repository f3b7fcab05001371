// The members that `huff x` is to extract, and the files that their hard links stand for.
#pragma once

#include "archive/reading/archive_input.hpp"
#include "archive/reading/selection.hpp"
#include "failure.hpp"
#include "tar/name_table.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace huff::cli::tar {

struct ChosenMember {
    Member member;
    std::string name; ///< It is normalized.
    /// Nothing for a folder, or for a hard link to anything but an earlier file of the archive.
    std::optional<FileId> file;

    /// For a hard link. Throws a Failure if there is no `file`.
    [[nodiscard]] FileId linked_file() const;
};

class ChosenMembers {
public:
    /// The member that holds a hard link's content, and a reader that gives that content next.
    struct Original {
        Member member;
        std::unique_ptr<TarReader> reader;
    };

    /// Reads the first member, so this throws for a file that is no archive.
    ChosenMembers(ArchiveInput& input, const MemberChoice& choice);

    /// Nothing at the end.
    std::optional<ChosenMember> next();

    [[nodiscard]] ArchiveInput& input() { return input_; }

    /// Reads the content of the member that next() has just returned.
    [[nodiscard]] TarReader& reader() { return input_.members(); }

    /// Goes back for content that came with another name. Throws a Failure for a pipe.
    Original original_of(const ChosenMember& link);

    /// After the last member: a Failure for each one that is damaged, and for each name that was
    /// asked for in vain.
    [[nodiscard]] std::vector<Failure> missing();

private:
    std::optional<FileId> identify(const Member& member);

    ArchiveInput& input_;
    Selection selection_;
    bool asks_for_version_;
    std::optional<Member> member_;
    bool is_at_first_ = true;
    /// What each normalized name stands for so far.
    NameTable<FileId> files_;
};

} // namespace huff::cli::tar
