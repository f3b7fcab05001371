#include "archive/comparing/disk_comparison.hpp"

#include "archive/comparing/aspects.hpp"
#include "archive/creating/new_member.hpp"
#include "io/checked_calls.hpp"
#include "os/metadata.hpp"
#include "os/names.hpp"
#include "tar/member_names.hpp"
#include "tar/reading/member_content.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

namespace huff::cli::tar {
namespace {

/// Throws if looking for `name` has failed, unless because there is no such file.
bool is_there(os::Error error, const std::string& name) {
    if (!os::leads_nowhere(error)) {
        check(error, name, "examine");
    }
    return !error;
}

/// The others, such as security labels, belong to the place, and are not restored by default.
void keep_only_user_xattrs(Member& member) {
    std::erase_if(member.extended.xattrs,
                  [](const auto& xattr) { return !os::is_user_xattr(xattr.first); });
}

} // namespace

DiskComparison::DiskComparison(InputFile& archive, const ListRequest& request)
    : request_(request), base_(request.folder), accounts_(request.numeric_owner) {
    archive.refuse_terminal();
    archive.make_seekable();
    ArchiveInput input(archive, ArchiveInput::Access::parts, 1);
    for (auto member = input.first_member(); member; member = input.members().next_member()) {
        latest_.add(*member, input.members().member_offset());
    }
}

Differences DiskComparison::differences(const Member& member, ArchiveInput& input) {
    if (const std::optional<std::string> reason = os::why_misread(member.name)) {
        throw Failure(member.name, "not compared, as " + *reason);
    }
    if (can_escape(member.name)) {
        throw Failure(member.name, "not compared, as a leading / or a .. leads outside the folder");
    }
    const std::string name = normalized_name(member.name);
    const LatestMembers::Entry* const latest = latest_.find(name);
    if (latest == nullptr || latest->offset != input.members().member_offset()) {
        return {};
    }
    if (member.is_hard_link && latest->file == no_file) {
        throw Failure(name, fmt::format("not compared, as it is a hard link to {}, which is no "
                                        "earlier file inside the archive",
                                        printable(member.link_target)));
    }
    const std::optional<FoundFile> found = find_on_disk(name);
    if (!found) {
        return {missing_on_disk};
    }
    const auto first = first_names_.find(latest->file);
    if (first != first_names_.end() && first->second.inode == found->status.inode) {
        return first->second.differences;
    }

    Differences differences;
    if (member.is_hard_link) {
        const std::unique_ptr<TarReader> original = input.reread_from(latest->file);
        differences = compare(*found, original->next_member().value(), *original);
    } else {
        differences = compare(*found, member, input.members());
    }
    if (first != first_names_.end()) {
        differences.emplace_back("hardlink");
    } else if (latest_.is_linked(latest->file)) {
        first_names_[latest->file] = {found->status.inode, differences};
    }
    return differences;
}

// A name can be longer than a path may be, so its folders are opened one at a time.
std::optional<FoundFile> DiskComparison::find_on_disk(const std::string& name) {
    SplitName split(name);
    if (split.folder != folder_name_) {
        folder_name_.reset();
        folder_ = {};
        for (const std::string_view leaf : components(split.folder)) {
            const os::Handle parent = folder_.is_open() ? folder_ : base_.get();
            os::Result<os::File> child =
                os::open({parent, std::string(leaf)}, os::OpenFor::searching);
            if (!is_there(child.error(), name)) {
                return std::nullopt;
            }
            folder_ = std::move(*child);
        }
        folder_name_ = split.folder;
    }
    FoundFile found{.name = name,
                    .path = name,
                    .folder = folder_.is_open() ? folder_ : base_.get(),
                    .leaf = std::move(split.leaf),
                    .symlink = os::follow_if(request_.dereference)};
    return is_there(found.examine(), name) ? std::optional(std::move(found)) : std::nullopt;
}

/// `reader` is at `member`, which is no hard link.
Differences DiskComparison::compare(const FoundFile& found, Member member, TarReader& reader) {
    const bool with_xattrs = !request_.no_xattrs;
    Member on_disk = as_member(describe_file(found, nullptr, {.with_xattrs = with_xattrs}));
    // Other programs often store whole seconds only, and huff never does.
    if (member.modified.nanoseconds == 0 && !reader.member_has_stamp()) {
        on_disk.modified.nanoseconds = 0;
    }
    member.user.id = accounts_.user_id(member.user);
    member.group.id = accounts_.group_id(member.group);
    accounts_.localize(member.extended.access_acl);
    accounts_.localize(member.extended.default_acl);
    keep_only_user_xattrs(member);
    keep_only_user_xattrs(on_disk);

    Differences differences =
        Aspects(member, with_xattrs).differences(Aspects(on_disk, with_xattrs));
    if (member.type == os::FileType::regular && on_disk.type == os::FileType::regular &&
        (member.size != on_disk.size || !has_same_content(found, reader))) {
        differences.insert(differences.begin(), "content");
    }
    return differences;
}

bool DiskComparison::has_same_content(const FoundFile& found, TarReader& reader) {
    const os::File file = found.checked(found.open(os::OpenFor::reading_without_waiting), "open");
    MemberContent content(reader, found.status.size, Holes::as_zeros);
    while (const std::optional<TarReader::Fragment> fragment = content.next()) {
        buffer_.resize(std::max(buffer_.size(), fragment->bytes.size()));
        for (std::size_t done = 0; done < fragment->bytes.size();) {
            const auto room = std::span(buffer_).first(fragment->bytes.size() - done);
            const std::size_t count = read_some_at(file, fragment->offset + done, room, found.path);
            if (count == 0 || std::memcmp(room.data(), &fragment->bytes[done], count) != 0) {
                return false;
            }
            done += count;
        }
    }
    return true;
}

} // namespace huff::cli::tar
