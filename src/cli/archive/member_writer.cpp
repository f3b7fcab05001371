#include "archive/member_writer.hpp"

#include "archive/member_names.hpp"
#include "failure.hpp"
#include "io/pending_file.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

namespace huff::cli::tar {

MemberWriter::MemberWriter(const std::string& target, bool privileged,
                           const FileStatus& archive_file)
    : target_(target), privileged_(privileged), archive_file_(archive_file) {
    open_disk();
}

void MemberWriter::open_disk() {
    disk_ = own(la().write_disk_new());
    const int flags =
        ARCHIVE_EXTRACT_PERM | ARCHIVE_EXTRACT_TIME | (privileged_ ? ARCHIVE_EXTRACT_OWNER : 0);
    check_setup(disk_.get(), la().write_disk_set_options(disk_.get(), flags));
    if (privileged_) {
        check_setup(disk_.get(), la().write_disk_set_standard_lookup(disk_.get()));
    }
}

mode_t MemberWriter::allowed_mode(archive_entry* member) const {
    constexpr mode_t set_id_bits = S_ISUID | S_ISGID;
    return privileged_ ? la().entry_perm(member) : la().entry_perm(member) & ~set_id_bits;
}

void MemberWriter::write_folder(const std::string& name, archive_entry* member, bool overwrite) {
    FolderMetadata metadata{.mode = allowed_mode(member),
                            .modified = {la().entry_mtime(member), la().entry_mtime_nsec(member)},
                            .owner = {}};
    if (privileged_) {
        metadata.owner = Owner{static_cast<uid_t>(la().write_disk_uid(
                                   disk_.get(), la().entry_uname(member), la().entry_uid(member))),
                               static_cast<gid_t>(la().write_disk_gid(
                                   disk_.get(), la().entry_gname(member), la().entry_gid(member)))};
    }
    target_.add_folder(name, metadata, overwrite);
}

void MemberWriter::write_file(const std::string& name, archive_entry* member, TarReader& reader,
                              bool overwrite) {
    check_type(name, member);
    const std::string leaf = make_way(name, overwrite);
    try {
        write_temporary(name, member, reader);
        publish(name, leaf, overwrite);
    } catch (...) {
        open_disk(); // The old handle may be stuck in the middle of this member.
        ::unlink(temporary_.path().c_str());
        throw;
    }
}

void MemberWriter::write_hard_link(const std::string& name, const std::string& existing,
                                   bool overwrite) {
    const SplitName source(existing);
    const Descriptor source_folder = target_.open(source.folder, name);
    const std::string leaf = make_way(name, overwrite);
    const char* const temporary = temporary_.path().c_str();
    if (::linkat(source_folder.get(), source.leaf.c_str(), AT_FDCWD, temporary, 0) != 0) {
        throw Failure(name, "create the hard link", errno);
    }
    try {
        publish(name, leaf, overwrite);
    } catch (...) {
        ::unlink(temporary);
        throw;
    }
    ::unlink(temporary); // rename() does nothing if both names are links to one file already.
}

void MemberWriter::check_type(const std::string& name, archive_entry* member) const {
    switch (la().entry_filetype(member)) {
    case AE_IFREG:
    case AE_IFLNK:
    case AE_IFIFO:
        return;
    case AE_IFCHR:
    case AE_IFBLK:
        if (privileged_) {
            return;
        }
        throw Failure(name, "not extracted, as it is a device; use --privileged if you trust the "
                            "archive");
    default:
        throw Failure(name, "not extracted, as its type is unknown; try 'tar -I huff'");
    }
}

/// Enters the member's folder, makes sure that its name may be taken, and returns its leaf.
std::string MemberWriter::make_way(const std::string& name, bool overwrite) {
    SplitName split(name);
    target_.enter(split.folder, name);
    FileStatus existing{};
    if (::lstat(split.leaf.c_str(), &existing) != 0) {
        if (errno != ENOENT) {
            throw Failure(name, "create", errno);
        }
    } else if (S_ISDIR(existing.st_mode)) {
        throw Failure(name, "not extracted, as a folder has that name; move the folder away");
    } else if (is_same_file(existing, archive_file_)) {
        throw Failure(name, "not extracted, as it would replace the archive; use -C");
    } else if (!overwrite) {
        throw_already_exists(name);
    }
    return std::move(split.leaf);
}

void MemberWriter::write_temporary(const std::string& name, archive_entry* member,
                                   TarReader& reader) {
    archive* const disk = disk_.get();
    la().entry_copy_pathname(member, temporary_.path().c_str());
    la().entry_set_perm(member, allowed_mode(member));
    check_disk(la().write_header(disk, member), name, "create");
    while (const auto piece = reader.next_piece()) {
        check_disk(la().write_data_block(disk, piece->bytes.data(), piece->bytes.size(),
                                         static_cast<la_int64_t>(piece->offset)),
                   name, "write");
    }
    check_disk(la().write_finish_entry(disk), name, "restore its size, mode, time or owner");
}

// A full disk is only a warning to libarchive, so warnings count as failures.
void MemberWriter::check_disk(la_ssize_t status, const std::string& name,
                              std::string_view action) const {
    if (status >= ARCHIVE_OK) {
        return;
    }
    if (const int error = la().error_number(disk_.get()); error > 0) {
        throw Failure(name, action, error);
    }
    throw Failure(name, fmt::format("cannot {}: {}", action, last_error(disk_.get())));
}

void MemberWriter::publish(const std::string& name, const std::string& leaf, bool overwrite) const {
    const char* const temporary = temporary_.path().c_str();
#ifdef RENAME_NOREPLACE
    // make_way() has looked already, but writing a large file leaves time for the name to be taken.
    if (!overwrite) {
        if (::renameat2(AT_FDCWD, temporary, AT_FDCWD, leaf.c_str(), RENAME_NOREPLACE) == 0) {
            return;
        }
        if (errno == EEXIST) {
            throw_already_exists(name);
        }
    }
#endif
    if (std::rename(temporary, leaf.c_str()) != 0) {
        throw Failure(name, overwrite ? "replace" : "create", errno);
    }
}

} // namespace huff::cli::tar
