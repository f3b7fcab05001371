#include "tar/writing/tar_writer.hpp"

#include "os/text.hpp"
#include "tar/libarchive.hpp"
#include "tar/raw_headers.hpp"
#include "tar/tar_error.hpp"
#include "text/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace huff::cli::tar {
namespace {

/// libarchive writes -1.25 as "-2.75", which other programs take at its word. The true value has
/// as many decimals and no more digits before them, so it fits in the same place.
void correct_time(std::string& headers, os::Time modified) {
    const RawHeaders parsed(headers);
    for (const auto& [key, value] : parsed.records) {
        if (key == "mtime") {
            std::string text = format_pax_time(modified);
            text.resize(value.size(), '0');
            std::copy(text.begin(), text.end(), headers.begin() + (value.data() - headers.data()));
        }
    }
}

/// Adds records to the pax header that starts `headers`, or to a new one if there is none.
void add_pax_records(std::string& headers, std::string_view more_records) {
    const RawHeaders parsed(headers);
    std::string header = headers.substr(0, block_size);
    std::string records;
    if (parsed.extensions_size > 0) {
        const auto size = HeaderBlock(header).number(field::size).value_or(0);
        records = headers.substr(block_size, static_cast<std::size_t>(size));
    } else {
        set_field(header, field::name, "PaxHeader");
        set_field(header, field::name_prefix, "");
        set_field(header, field::link_target, "");
        set_field(header, field::type, "x");
    }
    records += more_records;
    set_field(header, field::size, fmt::format("{:011o} ", records.size()));
    records.resize(padded_to_blocks(records.size()));
    headers.replace(0, parsed.extensions_size, header + records);
}

/// Whether libarchive can take all of the member's names for text.
bool names_are_text(const Member& member) {
    const auto is_text = [](std::string_view name) {
        return os::Utf8Locale::is_available()
                   ? is_utf8(name)
                   : std::all_of(name.begin(), name.end(),
                                 [](unsigned char byte) { return byte < 0x80; });
    };
    return is_text(member.name) && is_text(member.link_target) && is_text(member.user.name) &&
           is_text(member.group.name);
}

} // namespace

TarWriter::TarWriter(Sink& out, std::optional<std::uint64_t> first_offset)
    : first_offset_(first_offset), out_(&out), entry_(own(la().entry_new())),
      text_names_(open_handle("")), raw_names_(open_handle("hdrcharset=BINARY")),
      current_(text_names_.get()) {}

TarWriter::~TarWriter() {
    // Output is cut off first, since freeing a handle pads its member with zeros and ends the
    // archive as if all were well.
    out_ = nullptr;
}

Owned<archive> TarWriter::open_handle(const char* options) {
    Owned<archive> owned = own(la().write_new());
    archive* const handle = owned.get();
    check_setup(handle, la().write_set_format_pax(handle));
    check_setup(handle, la().write_set_options(handle, options));
    check_setup(handle, la().write_set_bytes_per_block(handle, 0));
    const auto on_write = [](archive*, void* writer, const void* bytes,
                             std::size_t size) -> la_ssize_t {
        return static_cast<TarWriter*>(writer)->deliver(bytes, size);
    };
    check_setup(handle, la().write_open(handle, this, nullptr, on_write, nullptr));
    return owned;
}

void TarWriter::add(const Member& member, std::span<const Range> extents) {
    check(la().write_finish_entry(current_));
    describe(member, extents);
    std::string& headers = held_headers_.emplace();
    current_ = names_are_text(member) ? text_names_.get() : raw_names_.get();
    {
        // libarchive converts names from the thread's locale, so let that be UTF-8 already.
        const os::Utf8Locale locale;
        check(la().write_header(current_, entry_.get()));
    }
    if (member.modified.seconds < 0 && member.modified.nanoseconds != 0) {
        correct_time(headers, member.modified);
    }
    if (const std::string records = format_extended_attributes(member.extended); !records.empty()) {
        add_pax_records(headers, records);
    }
    seal_header(headers, first_offset_ ? std::optional(*first_offset_ + written_) : std::nullopt);
    pass_on(std::as_bytes(std::span(headers)));
    held_headers_.reset();
}

void TarWriter::pass_on(std::span<const std::byte> bytes) {
    out_->write(bytes);
    written_ += bytes.size();
}

void TarWriter::describe(const Member& member, std::span<const Range> extents) {
    archive_entry* const entry = la().entry_clear(entry_.get());
    la().entry_copy_pathname(entry, member.name.c_str());
    la().entry_set_filetype(entry, libarchive_type(member.type));
    la().entry_set_perm(entry, static_cast<LibarchiveMode>(member.mode));
    la().entry_set_size(entry, static_cast<la_int64_t>(member.size));
    la().entry_set_mtime(entry, static_cast<std::time_t>(member.modified.seconds),
                         static_cast<long>(member.modified.nanoseconds));
    la().entry_set_uid(entry, member.user.id);
    la().entry_set_gid(entry, member.group.id);
    la().entry_copy_uname(entry, member.user.name.c_str());
    la().entry_copy_gname(entry, member.group.name.c_str());
    if (member.is_hard_link) {
        la().entry_copy_hardlink(entry, member.link_target.c_str());
    } else if (member.type == os::FileType::symlink) {
        la().entry_copy_symlink(entry, member.link_target.c_str());
    } else if (os::is_device(member.type)) {
        using DevicePart = decltype(la().entry_rdevmajor(entry));
        la().entry_set_rdevmajor(entry, static_cast<DevicePart>(member.device.major_part));
        la().entry_set_rdevminor(entry, static_cast<DevicePart>(member.device.minor_part));
    }
    for (const Range& extent : extents) {
        la().entry_sparse_add_entry(entry, static_cast<la_int64_t>(extent.offset),
                                    static_cast<la_int64_t>(extent.length));
    }
}

void TarWriter::write(std::span<const std::byte> content) {
    check(la().write_data(current_, content.data(), content.size()));
}

void TarWriter::finish() {
    check(la().write_close(current_));
}

void TarWriter::check(std::ptrdiff_t status) const {
    if (sink_failure_) {
        std::rethrow_exception(sink_failure_);
    }
    if (status < 0) {
        throw TarError(Fault::cannot_store, "cannot be stored: " + last_error(current_),
                       std::string(or_empty(la().entry_pathname(entry_.get()))));
    }
}

// An exception must not unwind through libarchive's C frames.
std::ptrdiff_t TarWriter::deliver(const void* bytes, std::size_t size) noexcept {
    if (out_ == nullptr) {
        return ARCHIVE_FATAL;
    }
    try {
        if (held_headers_) {
            held_headers_->append(static_cast<const char*>(bytes), size);
        } else {
            pass_on({static_cast<const std::byte*>(bytes), size});
        }
        return static_cast<std::ptrdiff_t>(size);
    } catch (...) {
        sink_failure_ = std::current_exception();
        return ARCHIVE_FATAL;
    }
}

} // namespace huff::cli::tar
