#include "archive/comparing/disk_comparison.hpp"

#include "archive/comparing/metadata.hpp"
#include "archive/creating/new_member.hpp"
#include "archive/member_names.hpp"
#include "archive/reading/member_content.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

namespace huff::cli::tar {
namespace {

/// After a failed look for `name`: throws unless errno says that there is no such file.
void require_missing(const std::string& name) {
    if (errno != ENOENT && errno != ENOTDIR && errno != ELOOP) {
        throw Failure(name, "examine", errno);
    }
}

/// The others, such as security labels, belong to the place, and are not restored by default.
void keep_only_user_xattrs(Member& member) {
    std::erase_if(member.extended.xattrs,
                  [](const auto& xattr) { return !xattr.first.starts_with("user."); });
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
    if (first != first_names_.end() && first->second.inode == inode_of(found->status)) {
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
        first_names_[latest->file] = {inode_of(found->status), differences};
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
            const int parent = folder_.is_open() ? folder_.get() : base_.get();
            Descriptor child = try_open_at(parent, std::string(leaf), for_search);
            if (!child.is_open()) {
                require_missing(name);
                return std::nullopt;
            }
            folder_ = std::move(child);
        }
        folder_name_ = split.folder;
    }
    FoundFile found{.name = name,
                    .path = name,
                    .folder = folder_.is_open() ? folder_.get() : base_.get(),
                    .leaf = std::move(split.leaf),
                    .follows_symlink = request_.dereference};
    const int flags = found.follows_symlink ? 0 : AT_SYMLINK_NOFOLLOW;
    if (::fstatat(found.folder, found.leaf.c_str(), &found.status, flags) != 0) {
        require_missing(name);
        return std::nullopt;
    }
    return found;
}

/// `reader` is at `member`, which is no hard link.
Differences DiskComparison::compare(const FoundFile& found, Member member, TarReader& reader) {
    const bool with_xattrs = !request_.no_xattrs;
    Member on_disk = as_member(describe_file(found, nullptr, {.with_xattrs = with_xattrs}));
    // Other programs often store whole seconds only, and huff never does.
    if (member.modified.tv_nsec == 0 && !reader.member_has_stamp()) {
        on_disk.modified.tv_nsec = 0;
    }
    member.user.id = accounts_.user_id(member.user);
    member.group.id = accounts_.group_id(member.group);
    accounts_.localize(member.extended.access_acl);
    accounts_.localize(member.extended.default_acl);
    keep_only_user_xattrs(member);
    keep_only_user_xattrs(on_disk);

    Differences differences =
        Metadata(member, with_xattrs).differences(Metadata(on_disk, with_xattrs));
    if (member.type == S_IFREG && on_disk.type == S_IFREG &&
        (member.size != on_disk.size || !has_same_content(found, reader))) {
        differences.insert(differences.begin(), "content");
    }
    return differences;
}

bool DiskComparison::has_same_content(const FoundFile& found, TarReader& reader) {
    const Descriptor file = found.open(O_RDONLY | O_NONBLOCK);
    if (!file.is_open()) {
        found.fail("open", errno);
    }
    MemberContent content(reader, *regular_size(found.status), Holes::as_zeros);
    while (const std::optional<TarReader::Piece> piece = content.next()) {
        buffer_.resize(std::max(buffer_.size(), piece->bytes.size()));
        for (std::size_t done = 0; done < piece->bytes.size();) {
            const auto room = std::span(buffer_).first(piece->bytes.size() - done);
            const std::size_t count =
                read_some_at(file.get(), piece->offset + done, room, found.path);
            if (count == 0 || std::memcmp(room.data(), &piece->bytes[done], count) != 0) {
                return false;
            }
            done += count;
        }
    }
    return true;
}

} // namespace huff::cli::tar
