#include "archive/creating/older_archive.hpp"

#include "archive/creating/same_access.hpp"
#include "failure.hpp"
#include "tar/reading/tar_reader.hpp"

#include <huff/append.hpp>
#include <huff/range.hpp>

namespace huff::cli::tar {

// Zeros at the end may be a member's content, so the end marker can be found only by following
// every header.
OlderArchive::OlderArchive(std::unique_ptr<LockedArchive> archive, bool with_xattrs)
    : archive_(std::move(archive)), file_(archive_->file()), members_(with_xattrs) {
    if (file_.size() == 0) {
        return;
    }
    Reader tar(file_);
    TarReader reader(tar);
    while (const std::optional<Member> member = reader.next_member()) {
        has_stamps_ = reader.member_has_stamp();
        members_.add(*member, reader.member_offset());
    }
    if (!reader.is_one_plain_tar()) {
        throw Failure(path(), "--append cannot add to it, as it holds joined tars, global headers "
                              "or other bytes; extract it and archive it again");
    }
    end_of_members_ = reader.member_offset();
}

std::optional<std::uint64_t> OlderArchive::next_stamp() const {
    return has_stamps_ ? std::optional(end_of_members_) : std::nullopt;
}

Totals OlderArchive::extend(Source& new_members, OutputFile& output, const Options& options) {
    Totals totals;
    if (file_.size() == 0) {
        totals = compress(new_members, output, options);
    } else {
        output.start_with_copy(file_.handle(),
                               part_before(file_, end_of_members_).compressed_bytes);
        totals = compress_after(file_, end_of_members_, new_members, output, options);
    }
    if (archive_->has_changed()) {
        throw Failure(path(), "changed while huff appended to it, so nothing was added; try again");
    }
    give_same_access(file_.handle(), output.handle(), path());
    return totals;
}

} // namespace huff::cli::tar
