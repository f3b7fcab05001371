#include "archive/comparing/latest_members.hpp"

#include "archive/comparing/aspects.hpp"
#include "tar/member_names.hpp"

namespace huff::cli::tar {

void LatestMembers::add(const Member& member, std::uint64_t offset) {
    if (can_escape(member.name)) {
        return; // It is never extracted, and so replaces nothing.
    }
    Entry added;
    if (!member.is_hard_link) {
        added = {.file = member.type == os::FileType::folder ? no_file : offset,
                 .metadata_hash = Aspects(member, with_xattrs_).hash(),
                 .type = member.type};
    } else if (const Entry* const target = entries_.find(normalized_name(member.link_target));
               target != nullptr && target->file != no_file && !can_escape(member.link_target)) {
        added = {
            .file = target->file, .metadata_hash = target->metadata_hash, .type = target->type};
        linked_.insert(target->file);
    }

    const std::string name = normalized_name(member.name);
    Entry& entry = entries_.insert(name).first;
    added.offset = offset;
    added.emptied_at = member.type == os::FileType::folder ? entry.emptied_at : offset;
    entry = added;
    for (const std::string_view folder : folders_above(name)) {
        Entry* const above = entries_.find(folder);
        if (above != nullptr && above->type != os::FileType::folder &&
            above->type != os::FileType::symlink) {
            above->is_replaced_by_folder = true;
        }
    }
}

const LatestMembers::Entry* LatestMembers::find(std::string_view name) const {
    const Entry* const entry = entries_.find(name);
    if (entry == nullptr || entry->is_replaced_by_folder) {
        return nullptr;
    }
    for (const std::string_view folder : folders_above(name)) {
        const Entry* const above = entries_.find(folder);
        if (above != nullptr && above->emptied_at > entry->offset) {
            return nullptr;
        }
    }
    return entry;
}

} // namespace huff::cli::tar
