#include "archive/creating/unchanged_files.hpp"

#include "archive/comparing/aspects.hpp"

namespace huff::cli::tar {

bool UnchangedFiles::has(const FoundFile& found) {
    const std::optional<std::string> earlier = hard_links_.earlier_name(found.name, found.status);
    const LatestMembers::Entry* const member = stored_.find(found.name);
    if (member == nullptr ||
        member->metadata_hash !=
            Aspects(as_member(describe_file(found, nullptr, options_)), options_.with_xattrs)
                .hash()) {
        return false;
    }
    // Names must be one file in the archive just if they are one file on disk. So the first name on
    // disk claims the stored file, and the others must find it claimed by that name.
    if (earlier) {
        const auto claim = first_names_.find(member->file);
        return claim != first_names_.end() && claim->second == NameHash(*earlier);
    }
    return !stored_.is_linked(member->file) ||
           first_names_.try_emplace(member->file, found.name).second;
}

} // namespace huff::cli::tar
