#include "archive/creating/tar_writer.hpp"

#include "archive/raw_headers.hpp"
#include "failure.hpp"
#include "ui/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

namespace huff::cli::tar {
namespace {

/// libarchive writes -1.25 as "-2.75", which other programs take at its word. The true value has
/// as many decimals and no more digits before them, so it fits in the same place.
void correct_time(std::string& headers, timespec modified) {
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

} // namespace

TarWriter::TarWriter(Sink& out, const TarOptions& options)
    : options_(options), out_(&out), entry_(own(la().entry_new())),
      hard_links_(options.follows_symlinks), owner_names_(own(la().read_disk_new())),
      text_names_(open_handle("")), raw_names_(open_handle("hdrcharset=BINARY")),
      current_(text_names_.get()) {
    check_setup(owner_names_.get(), la().read_disk_set_standard_lookup(owner_names_.get()));
    utf8_locale_ = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", locale_t{});
}

TarWriter::~TarWriter() {
    // Output is cut off first, since freeing a handle pads its member with zeros and ends the
    // archive as if all were well.
    out_ = nullptr;
    if (utf8_locale_ != locale_t{}) {
        ::freelocale(utf8_locale_);
    }
}

Owned<archive> TarWriter::open_handle(const char* options) {
    Owned<archive> owned = own(la().write_new());
    archive* const handle = owned.get();
    check_setup(handle, la().write_set_format_pax(handle));
    check_setup(handle, la().write_set_options(handle, options));
    check_setup(handle, la().write_set_bytes_per_block(handle, 0));
    check_setup(handle, la().write_open(handle, this, nullptr, deliver, nullptr));
    return owned;
}

bool TarWriter::add(NewMember member) {
    check(la().write_finish_entry(current_));
    describe(member);
    archive_entry* const entry = entry_.get();
    if (const auto earlier = options_.fixed_time
                                 ? std::nullopt
                                 : hard_links_.earlier_name(member.name, member.status)) {
        la().entry_copy_hardlink(entry, earlier->c_str());
        la().entry_set_size(entry, 0);
        write_headers("");
        return false;
    }
    if (S_ISLNK(member.status.st_mode)) {
        la().entry_copy_symlink(entry, member.symlink_target.c_str());
    }
    for (const Range& extent : member.extents) {
        la().entry_sparse_add_entry(entry, static_cast<la_int64_t>(extent.offset),
                                    static_cast<la_int64_t>(extent.length));
    }
    name_accounts(member.extended.access_acl);
    name_accounts(member.extended.default_acl);
    write_headers(options_.metadata.with_xattrs ? format_extended_attributes(member.extended) : "");
    return S_ISREG(member.status.st_mode);
}

void TarWriter::write_headers(std::string_view more_records) {
    archive_entry* const entry = entry_.get();
    const timespec modified{la().entry_mtime(entry), la().entry_mtime_nsec(entry)};
    std::string& headers = held_headers_.emplace();
    // libarchive converts names from the thread's locale, so let that be UTF-8 already.
    current_ = names_are_text() ? text_names_.get() : raw_names_.get();
    const locale_t previous = ::uselocale(utf8_locale_);
    const int result = la().write_header(current_, entry);
    ::uselocale(previous);
    check(result);

    if (modified.tv_sec < 0 && modified.tv_nsec != 0) {
        correct_time(headers, modified);
    }
    if (!more_records.empty()) {
        add_pax_records(headers, more_records);
    }
    const std::optional<std::uint64_t>& first = options_.first_offset;
    seal_header(headers, first ? std::optional(*first + written_) : std::nullopt);
    pass_on(std::as_bytes(std::span(headers)));
    held_headers_.reset();
}

void TarWriter::pass_on(std::span<const std::byte> bytes) {
    out_->write(bytes);
    written_ += bytes.size();
}

void TarWriter::describe(const NewMember& member) {
    const FileStatus& status = member.status;
    archive_entry* const entry = la().entry_clear(entry_.get());
    la().entry_copy_pathname(entry, member.name.c_str());
    la().entry_copy_stat(entry, &status);
    // A program that ignores the access control list must not open the file to more users.
    la().entry_set_mode(entry, member.extended.safe_mode(status.st_mode));
    la().entry_unset_atime(entry);
    la().entry_unset_ctime(entry);
    la().entry_unset_birthtime(entry);
    if (options_.fixed_time) {
        la().entry_set_mtime(entry, static_cast<std::time_t>(*options_.fixed_time), 0);
        la().entry_set_uid(entry, 0);
        la().entry_set_gid(entry, 0);
    } else if (options_.stores_owner_names) {
        la().entry_copy_uname(entry, la().read_disk_uname(owner_names_.get(), status.st_uid));
        la().entry_copy_gname(entry, la().read_disk_gname(owner_names_.get(), status.st_gid));
    }
}

void TarWriter::name_accounts(Acl& acl) const {
    for (AclEntry& entry : acl) {
        if (entry.id && options_.stores_owner_names) {
            const auto look_up =
                entry.tag == AclEntry::Tag::user ? la().read_disk_uname : la().read_disk_gname;
            entry.name = or_empty(look_up(owner_names_.get(), *entry.id));
        }
    }
}

bool TarWriter::names_are_text() const {
    const auto is_ascii = [](unsigned char byte) { return byte < 0x80; };
    const std::array fields{la().entry_pathname, la().entry_hardlink, la().entry_symlink,
                            la().entry_uname, la().entry_gname};
    return std::all_of(fields.begin(), fields.end(), [&](const auto field) {
        const std::string_view text = or_empty(field(entry_.get()));
        return utf8_locale_ != locale_t{} ? is_utf8(text)
                                          : std::all_of(text.begin(), text.end(), is_ascii);
    });
}

void TarWriter::write(std::span<const std::byte> content) {
    check(la().write_data(current_, content.data(), content.size()));
}

void TarWriter::finish() {
    check(la().write_close(current_));
}

void TarWriter::check(la_ssize_t status) const {
    if (sink_failure_) {
        std::rethrow_exception(sink_failure_);
    }
    if (status < 0) {
        throw Failure(or_empty(la().entry_pathname(entry_.get())),
                      "cannot be stored: " + last_error(current_) +
                          "; leave it out with --exclude");
    }
}

// An exception must not unwind through libarchive's C frames.
la_ssize_t TarWriter::deliver(archive* /*handle*/, void* writer, const void* bytes,
                              std::size_t size) {
    auto& self = *static_cast<TarWriter*>(writer);
    if (self.out_ == nullptr) {
        return ARCHIVE_FATAL;
    }
    try {
        if (self.held_headers_) {
            self.held_headers_->append(static_cast<const char*>(bytes), size);
        } else {
            self.pass_on({static_cast<const std::byte*>(bytes), size});
        }
        return static_cast<la_ssize_t>(size);
    } catch (...) {
        self.sink_failure_ = std::current_exception();
        return ARCHIVE_FATAL;
    }
}

} // namespace huff::cli::tar
