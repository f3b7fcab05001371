#include "archive/extracting/member_writer.hpp"

#include "io/sparse.hpp"

#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <utility>

namespace huff::cli::tar {
namespace {

/// A file up to this size is one job, and a larger one is a job for each piece.
constexpr std::uint64_t largest_small_file = 1 << 20;

} // namespace

MemberWriter::MemberWriter(const ExtractRequest& request, const FileStatus& archive_file,
                           unsigned workers)
    : privileged_(request.privileged), holes_(request.holes), policy_(request),
      target_(request.folder, request.force, archive_file), queue_(workers) {}

void MemberWriter::write_folder(const std::string& name, const Member& member, bool overwrite) {
    target_.add_folder(name, policy_.attributes_of(member), overwrite);
}

void MemberWriter::write_file(const std::string& name, const Member& member, TarReader& reader,
                              bool overwrite, OnWritten on_written) {
    check_type(name, member);
    NewFile file{target_.place_of(name), policy_.attributes_of(member), overwrite,
                 std::move(on_written)};
    if (member.type != S_IFREG) {
        queue_.add([this, file = std::move(file), member] { write_special(file, member); });
    } else if (member.size > largest_small_file) {
        write_large(file, member, reader);
    } else {
        queue_.add([this, file = std::move(file),
                    content = read_small(reader, member.size)] { write_small(file, content); },
                   static_cast<std::size_t>(member.size));
    }
}

void MemberWriter::write_hard_link(const std::string& name, const std::string& existing,
                                   bool overwrite) {
    const Place source = target_.place_of(existing);
    const Place place = target_.place_of(name);
    const Destination& from = source.destination;
    const Destination& to = place.destination;
    target_.check_vacancy(to, overwrite);
    to.create(overwrite, [&](const char* path) {
        return ::linkat(from.base, from.path.c_str(), to.base, path, 0) == 0 ? 0 : errno;
    });
}

std::size_t MemberWriter::finish() {
    queue_.wait();
    return queue_.failures() + target_.finish();
}

MemberWriter::SmallContent MemberWriter::read_small(TarReader& reader, std::uint64_t size) const {
    SmallContent content;
    content.size = size;
    content.bytes.reserve(static_cast<std::size_t>(size));
    std::uint64_t end = 0;
    for (MemberContent pieces(reader, size, recorded_holes()); const auto piece = pieces.next();) {
        if (content.extents.empty() || piece->offset != end) {
            content.extents.push_back({piece->offset, 0});
        }
        content.extents.back().length += piece->bytes.size();
        content.bytes.insert(content.bytes.end(), piece->bytes.begin(), piece->bytes.end());
        end = piece->offset + piece->bytes.size();
    }
    return content;
}

Holes MemberWriter::recorded_holes() const {
    return holes_ == HoleMaking::never ? Holes::as_zeros : Holes::skipped;
}

void MemberWriter::check_type(const std::string& name, const Member& member) const {
    switch (member.type) {
    case S_IFREG:
    case S_IFLNK:
    case S_IFIFO:
        return;
    case S_IFCHR:
    case S_IFBLK:
        if (privileged_) {
            return;
        }
        throw Failure(name, "not extracted, as it is a device; use --privileged if you trust the "
                            "archive");
    default:
        throw Failure(name, "not extracted, as its type is unknown; try 'tar -I huff'");
    }
}

void MemberWriter::write_special(const NewFile& file, const Member& member) const {
    const Destination& destination = file.place.destination;
    const bool is_symlink = member.type == S_IFLNK;
    const mode_t mode = member.type | file.attributes.initial_mode();
    target_.check_vacancy(destination, file.overwrite);
    destination.create(file.overwrite, [&](const char* path) {
        const int result = is_symlink
                               ? ::symlinkat(member.link_target.c_str(), destination.base, path)
                               : ::mknodat(destination.base, path, mode, member.device);
        return result == 0 ? 0 : errno;
    });
    file.on_written();
    restore_attributes(destination, is_symlink, file.attributes).report(destination.name);
}

void MemberWriter::write_small(const NewFile& file, const SmallContent& content) const {
    const Destination& destination = file.place.destination;
    // Without `overwrite`, publishing fails if the name is taken, which saves looking first.
    if (file.overwrite) {
        target_.check_vacancy(destination, true);
    }
    Refusal refusal;
    try {
        PendingFile pending(destination, file.attributes.initial_mode());
        std::span<const std::byte> rest = content.bytes;
        std::uint64_t size_on_disk = 0;
        for (const auto& [offset, length] : content.extents) {
            const auto bytes = rest.first(static_cast<std::size_t>(length));
            rest = rest.subspan(bytes.size());
            if (!bytes.empty() && write_at(pending.descriptor(), offset, bytes, destination.name)) {
                size_on_disk = offset + length;
            }
        }
        if (size_on_disk != content.size) {
            set_size(pending.descriptor(), content.size, destination.name);
        }
        refusal = publish(file, pending);
    } catch (const Failure&) {
        target_.check_vacancy(destination, file.overwrite); // This names the obstacle, if any.
        throw;
    }
    refusal.report(destination.name);
}

void MemberWriter::write_large(const NewFile& file, const Member& member, TarReader& reader) {
    const Destination& destination = file.place.destination;
    target_.check_vacancy(destination, file.overwrite);
    PendingFile pending(destination, file.attributes.initial_mode());
    std::atomic<bool> has_failed = false;
    const auto write_piece = [&](std::uint64_t offset, std::span<const std::byte> bytes) {
        try {
            write_at(pending.descriptor(), offset, bytes, destination.name);
        } catch (...) {
            if (!has_failed.exchange(true)) {
                throw; // One message is enough for a file.
            }
        }
    };

    MemberContent content(reader, member.size, recorded_holes());
    try {
        for (auto piece = content.next(); piece && !has_failed; piece = content.next()) {
            if (!queue_.has_workers()) {
                write_piece(piece->offset, piece->bytes);
                continue;
            }
            queue_.add([&write_piece, offset = piece->offset,
                        bytes = std::vector(piece->bytes.begin(),
                                            piece->bytes.end())] { write_piece(offset, bytes); },
                       piece->bytes.size());
        }
    } catch (...) {
        queue_.wait(); // The jobs use this function's variables.
        throw;
    }
    queue_.wait();
    if (!has_failed) {
        set_size(pending.descriptor(), member.size, destination.name);
        publish(file, pending).report(destination.name);
    }
}

/// Returns whether the last byte was written, and not left to a hole.
bool MemberWriter::write_at(int descriptor, std::uint64_t offset, std::span<const std::byte> bytes,
                            std::string_view name) const {
    if (holes_ == HoleMaking::for_all_zeros) {
        return write_sparse_at(descriptor, offset, bytes, name);
    }
    write_all_at(descriptor, offset, bytes, name);
    return true;
}

Refusal MemberWriter::publish(const NewFile& file, PendingFile& pending) {
    Refusal refusal = restore_attributes(pending.descriptor(), false, file.attributes);
    if (file.attributes.owner) {
        pending.publish(file.overwrite);
    } else {
        pending.publish_own(file.overwrite);
    }
    file.on_written();
    return refusal;
}

} // namespace huff::cli::tar
