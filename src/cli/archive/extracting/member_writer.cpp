#include "archive/extracting/member_writer.hpp"

#include "io/checked_calls.hpp"
#include "io/sparse.hpp"
#include "os/folder.hpp"

#include <atomic>
#include <utility>

namespace huff::cli::tar {
namespace {

/// A file up to this size is one task, and a larger one is a task for each fragment.
constexpr std::uint64_t largest_small_file = 1 << 20;

} // namespace

MemberWriter::MemberWriter(const ExtractRequest& request, const os::Status& archive_file,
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
    if (member.type != os::FileType::regular) {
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
    to.create(overwrite, [&](os::Path path) { return os::make_hard_link(path, from.location()); });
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
    for (MemberContent fragments(reader, size, recorded_holes());
         const auto fragment = fragments.next();) {
        if (content.extents.empty() || fragment->offset != end) {
            content.extents.push_back({fragment->offset, 0});
        }
        content.extents.back().length += fragment->bytes.size();
        content.bytes.insert(content.bytes.end(), fragment->bytes.begin(), fragment->bytes.end());
        end = fragment->offset + fragment->bytes.size();
    }
    return content;
}

Holes MemberWriter::recorded_holes() const {
    return holes_ == HoleMaking::never ? Holes::as_zeros : Holes::skipped;
}

void MemberWriter::check_type(const std::string& name, const Member& member) const {
    switch (member.type) {
    case os::FileType::regular:
    case os::FileType::symlink:
    case os::FileType::fifo:
        return;
    case os::FileType::character_device:
    case os::FileType::block_device:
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
    target_.check_vacancy(destination, file.overwrite);
    destination.create(file.overwrite, [&](os::Path path) {
        return member.type == os::FileType::symlink
                   ? os::make_symlink(path, member.link_target)
                   : os::make_special_file(path, member.type,
                                           file.attributes.metadata.initial_mode(), member.device);
    });
    file.on_written();
    file.attributes.restore({destination.location(), os::Symlink::itself}, destination.name);
}

void MemberWriter::write_small(const NewFile& file, const SmallContent& content) const {
    const Destination& destination = file.place.destination;
    // Without `overwrite`, publishing fails if the name is taken, which saves looking first.
    if (file.overwrite) {
        target_.check_vacancy(destination, true);
    }
    std::vector<os::Refusal> refusals;
    try {
        PendingFile pending(destination, file.attributes.metadata.initial_mode());
        std::span<const std::byte> rest = content.bytes;
        std::uint64_t written_end = 0;
        for (const auto& [offset, length] : content.extents) {
            const auto bytes = rest.first(static_cast<std::size_t>(length));
            rest = rest.subspan(bytes.size());
            if (!bytes.empty() && write_at(pending.handle(), offset, bytes, destination.name)) {
                written_end = offset + length;
            }
        }
        if (written_end != content.size) {
            check(os::set_size(pending.handle(), content.size), destination.name, "write");
        }
        refusals = publish(file, pending);
    } catch (const Failure&) {
        target_.check_vacancy(destination, file.overwrite); // This names the obstacle, if any.
        throw;
    }
    file.attributes.report(refusals, destination.name);
}

void MemberWriter::write_large(const NewFile& file, const Member& member, TarReader& reader) {
    const Destination& destination = file.place.destination;
    target_.check_vacancy(destination, file.overwrite);
    PendingFile pending(destination, file.attributes.metadata.initial_mode());
    std::atomic<bool> has_failed = false;
    const auto write_fragment = [&](std::uint64_t offset, std::span<const std::byte> bytes) {
        try {
            write_at(pending.handle(), offset, bytes, destination.name);
        } catch (...) {
            if (!has_failed.exchange(true)) {
                throw; // One message is enough for a file.
            }
        }
    };

    MemberContent content(reader, member.size, recorded_holes());
    try {
        for (auto fragment = content.next(); fragment && !has_failed; fragment = content.next()) {
            if (!queue_.has_workers()) {
                write_fragment(fragment->offset, fragment->bytes);
                continue;
            }
            queue_.add(
                [&write_fragment, offset = fragment->offset,
                 bytes = std::vector(fragment->bytes.begin(), fragment->bytes.end())] {
                    write_fragment(offset, bytes);
                },
                fragment->bytes.size());
        }
    } catch (...) {
        queue_.wait(); // The tasks use this function's variables.
        throw;
    }
    queue_.wait();
    if (!has_failed) {
        check(os::set_size(pending.handle(), member.size), destination.name, "write");
        file.attributes.report(publish(file, pending), destination.name);
    }
}

/// Returns whether the last byte was written, and not left to a hole.
bool MemberWriter::write_at(os::Handle file, std::uint64_t offset, std::span<const std::byte> bytes,
                            std::string_view name) const {
    if (holes_ == HoleMaking::for_all_zeros) {
        return write_sparse_at(file, offset, bytes, name);
    }
    write_all_at(file, offset, bytes, name);
    return true;
}

std::vector<os::Refusal> MemberWriter::publish(const NewFile& file, PendingFile& pending) {
    std::vector<os::Refusal> refusals =
        os::apply_metadata(pending.handle(), file.attributes.metadata);
    if (file.attributes.metadata.user) {
        pending.publish(file.overwrite);
    } else {
        pending.publish_own(file.overwrite);
    }
    file.on_written();
    return refusals;
}

} // namespace huff::cli::tar
