#include "archive/extracting/chosen_members.hpp"

#include "tar/member_names.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

#include <utility>

namespace huff::cli::tar {

FileId ChosenMember::linked_file() const {
    if (!file) {
        throw Failure(name, fmt::format("not extracted, as it is a hard link to {}, which is no "
                                        "earlier file inside the archive",
                                        printable(member.link_target)));
    }
    return *file;
}

ChosenMembers::ChosenMembers(ArchiveInput& input, const MemberChoice& choice)
    : input_(input), selection_(choice), asks_for_version_(choice.occurrence.has_value()),
      member_(input.first_member()) {}

std::optional<ChosenMember> ChosenMembers::next() {
    for (;;) {
        if (!std::exchange(is_at_first_, false)) {
            member_ = input_.next_member();
        }
        if (!member_) {
            return std::nullopt;
        }
        const std::optional<FileId> file = identify(*member_);
        std::string name = normalized_name(member_->name);
        if (!can_escape(member_->name)) {
            files_.insert(name).first = file.value_or(no_file);
        }
        if (selection_.wants(member_->name)) {
            return ChosenMember{std::move(*member_), std::move(name), file};
        }
    }
}

std::optional<FileId> ChosenMembers::identify(const Member& member) {
    if (member.is_hard_link) {
        const FileId* const earlier = files_.find(normalized_name(member.link_target));
        if (can_escape(member.link_target) || earlier == nullptr || *earlier == no_file) {
            return std::nullopt;
        }
        return *earlier;
    }
    return member.type == os::FileType::folder ? std::nullopt
                                               : std::optional(reader().member_offset());
}

ChosenMembers::Original ChosenMembers::original_of(const ChosenMember& link) {
    std::unique_ptr<TarReader> second_reader = input_.reread_from(link.linked_file());
    std::optional<Member> original = second_reader ? second_reader->next_member() : std::nullopt;
    if (!original) {
        throw Failure(link.name, fmt::format("is a hard link to {}, which was not extracted; "
                                             "extract both, or read the archive from a file",
                                             printable(link.member.link_target)));
    }
    return {std::move(*original), std::move(second_reader)};
}

std::vector<Failure> ChosenMembers::missing() {
    std::vector<Failure> failures = input_.damage(selection_);
    for (const std::string& name : selection_.missing()) {
        std::string cause = selection_.why_missing(name, input_.description());

        if (!asks_for_version_ && (name.ends_with('/') || os::status(name)->is_folder())) {
            cause += fmt::format("; to extract into that folder, use -C {}", printable(name));
        }
        failures.emplace_back(name, cause);
    }
    return failures;
}

} // namespace huff::cli::tar
