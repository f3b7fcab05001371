// Putting members on the disk.
#pragma once

#include "archive/extracting/attribute_policy.hpp"
#include "archive/extracting/extract.hpp"
#include "archive/extracting/target_folder.hpp"
#include "archive/extracting/work_queue.hpp"
#include "failure.hpp"
#include "io/pending_file.hpp"
#include "os/metadata.hpp"
#include "tar/reading/member_content.hpp"

#include <huff/range.hpp>

#include <functional>
#include <string>
#include <vector>

namespace huff::cli::tar {

/// A regular file gets its name only when it is complete. If its mode, time or owner is refused, it
/// is kept and that is reported.
///
/// Names are normalized, and without "..". A Failure concerns one member alone, and is either
/// thrown or printed later. Files may be written after the call has returned, so call wait() before
/// a member that depends on an earlier file.
class MemberWriter {
public:
    /// Called, on any thread, once the member has its name.
    using OnWritten = std::function<void()>;

    /// `archive_file` is never overwritten.
    MemberWriter(const ExtractRequest& request, const os::Status& archive_file, unsigned workers);

    void write_folder(const std::string& name, const Member& member, bool overwrite);

    /// A regular file with the content that `reader` gives next, a symlink, a FIFO or a device.
    void write_file(const std::string& name, const Member& member, TarReader& reader,
                    bool overwrite, OnWritten on_written);

    /// Gives `existing`, which was written before, the second name `name`.
    void write_hard_link(const std::string& name, const std::string& existing, bool overwrite);

    /// Prints and counts a failure in its turn.
    void report(const Failure& failure) { queue_.add_failure(failure.what()); }

    void wait() { queue_.wait(); }

    [[nodiscard]] TargetFolder& target() { return target_; }

    /// Completes the files and then the folders. Returns the number of failures.
    std::size_t finish();

private:
    struct NewFile {
        Place place;
        Attributes attributes;
        bool overwrite = false;
        OnWritten on_written;
    };

    struct SmallContent {
        std::uint64_t size = 0;
        std::vector<Range> extents;   ///< Where the file has data.
        std::vector<std::byte> bytes; ///< Those of the extents, joined.
    };

    SmallContent read_small(TarReader& reader, std::uint64_t size) const;
    [[nodiscard]] Holes recorded_holes() const;
    void check_type(const std::string& name, const Member& member) const;
    void write_special(const NewFile& file, const Member& member) const;
    void write_small(const NewFile& file, const SmallContent& content) const;
    void write_large(const NewFile& file, const Member& member, TarReader& reader);
    bool write_at(os::Handle file, std::uint64_t offset, std::span<const std::byte> bytes,
                  std::string_view name) const;
    static std::vector<os::Refusal> publish(const NewFile& file, PendingFile& pending);

    bool privileged_;
    HoleMaking holes_;
    AttributePolicy policy_;
    TargetFolder target_;
    WorkQueue queue_; ///< Last, so that its tasks end before what they use.
};

} // namespace huff::cli::tar
