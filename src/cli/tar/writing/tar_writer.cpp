#include "tar/writing/tar_writer.hpp"

#include "tar/libarchive.hpp"
#include "tar/raw_headers.hpp"
#include "tar/tar_error.hpp"
#include "text/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>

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

/// The records of the pax header that starts `headers`, if there is one.
std::string pax_records_of(std::string_view headers) {
    const HeaderBlock first(headers);
    const auto size = first.is_extension() ? first.number(field::size).value_or(0) : 0;
    return std::string(headers.substr(block_size, static_cast<std::size_t>(size)));
}

/// Makes `records` those of the pax header that starts `headers`. It adds that header if there is
/// none, and removes it if there are no records.
void set_pax_records(std::string& headers, std::string records) {
    const std::size_t old_size = RawHeaders(headers).extensions_size;
    std::string header = headers.substr(0, block_size);
    if (old_size == 0) {
        set_field(header, field::name, "PaxHeader");
        set_field(header, field::name_prefix, "");
        set_field(header, field::link_target, "");
        set_field(header, field::type, {&type_flag::pax, 1});
    }
    set_field(header, field::size, fmt::format("{:011o} ", records.size()));
    records.resize(padded_to_blocks(records.size()));
    headers.replace(0, old_size, records.empty() ? "" : header + records);
}

/// A pax header's names are UTF-8 unless its first record says that they are raw bytes. libarchive
/// converts names by the locale unless it writes that record, so it always does. But GNU tar warns
/// of the record, so it is taken out again wherever the names are UTF-8.
void drop_needless_charset(std::string& headers, const Member& member) {
    constexpr std::string_view raw_names = "21 hdrcharset=BINARY\n";
    const std::string records = pax_records_of(headers);
    if (records.starts_with(raw_names) && is_utf8(member.name) && is_utf8(member.link_target) &&
        is_utf8(member.user.name) && is_utf8(member.group.name)) {
        set_pax_records(headers, records.substr(raw_names.size()));
    }
}

} // namespace

TarWriter::TarWriter(Sink& out, std::optional<std::uint64_t> first_offset)
    : first_offset_(first_offset), out_(&out), entry_(own(la().entry_new())),
      handle_(own(la().write_new())) {
    archive* const handle = handle_.get();
    check_setup(handle, la().write_set_format_pax(handle));
    check_setup(handle, la().write_set_options(handle, "hdrcharset=BINARY"));
    check_setup(handle, la().write_set_bytes_per_block(handle, 0));
    const auto on_write = [](archive*, void* writer, const void* bytes,
                             std::size_t size) -> la_ssize_t {
        return static_cast<TarWriter*>(writer)->deliver(bytes, size);
    };
    check_setup(handle, la().write_open(handle, this, nullptr, on_write, nullptr));
}

TarWriter::~TarWriter() {
    // Output is cut off first, since freeing the handle pads its member with zeros and ends the
    // archive as if all were well.
    out_ = nullptr;
}

void TarWriter::add(const Member& member, std::span<const Range> extents) {
    check(la().write_finish_entry(handle_.get()));
    describe(member, extents);
    std::string& headers = held_headers_.emplace();
    check(la().write_header(handle_.get(), entry_.get()));
    drop_needless_charset(headers, member);
    if (member.modified.seconds < 0 && member.modified.nanoseconds != 0) {
        correct_time(headers, member.modified);
    }
    if (const std::string records = format_extended_attributes(member.extended); !records.empty()) {
        set_pax_records(headers, pax_records_of(headers) + records);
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
    check(la().write_data(handle_.get(), content.data(), content.size()));
}

void TarWriter::finish() {
    check(la().write_close(handle_.get()));
}

void TarWriter::check(std::ptrdiff_t status) const {
    if (sink_failure_) {
        std::rethrow_exception(sink_failure_);
    }
    if (status < 0) {
        throw TarError(Fault::cannot_store, "cannot be stored: " + last_error(handle_.get()),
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
