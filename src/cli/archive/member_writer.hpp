// Putting members on the disk.
#pragma once

#include "archive/libarchive.hpp"
#include "archive/tar_reader.hpp"
#include "archive/target_folder.hpp"
#include "io/descriptor.hpp"
#include "io/signals.hpp"

#include <string>

namespace huff::cli::tar {

/// Everything but a folder is made under a temporary name and renamed when it is complete.
/// (libarchive's own "safe writes" protect only files that exist, and rename cut ones too.)
///
/// Names are plain ones without "..". Each function throws a Failure for its member alone.
/// The working directory moves as the members require.
class MemberWriter {
public:
    /// `privileged` restores owners, set-id bits and devices. `archive_file` is never overwritten.
    MemberWriter(const std::string& target, bool privileged, const FileStatus& archive_file);

    void write_folder(const std::string& name, archive_entry* member, bool overwrite);

    /// A regular file with the content that `reader` is at, a symlink, a FIFO or a device.
    void write_file(const std::string& name, archive_entry* member, TarReader& reader,
                    bool overwrite);

    /// Gives `existing`, which was written before, the second name `name`.
    void write_hard_link(const std::string& name, const std::string& existing, bool overwrite);

    /// See TargetFolder::finish().
    std::size_t finish() { return target_.finish(); }

private:
    void open_disk();
    [[nodiscard]] mode_t allowed_mode(archive_entry* member) const;
    void check_type(const std::string& name, archive_entry* member) const;
    std::string make_way(const std::string& name, bool overwrite);
    void write_temporary(const std::string& name, archive_entry* member, TarReader& reader);
    void check_disk(la_ssize_t status, const std::string& name, std::string_view action) const;
    void publish(const std::string& name, const std::string& leaf, bool overwrite) const;

    TargetFolder target_;
    bool privileged_;
    FileStatus archive_file_;
    Owned<archive> disk_;
    /// Being relative, one name serves in every folder, and the signal handler finds it there.
    TemporaryName temporary_{"."};
};

} // namespace huff::cli::tar
