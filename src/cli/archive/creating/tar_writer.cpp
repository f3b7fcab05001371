#include "archive/creating/tar_writer.hpp"

#include "archive/raw_headers.hpp"
#include "failure.hpp"
#include "ui/utf8.hpp"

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

} // namespace

TarWriter::TarWriter(Sink& out)
    : out_(&out), entry_(own(la().entry_new())), hard_links_(own(la().entry_linkresolver_new())),
      owner_names_(own(la().read_disk_new())), text_names_(open_handle("")),
      raw_names_(open_handle("hdrcharset=BINARY")), current_(text_names_.get()) {
    la().entry_linkresolver_set_strategy(hard_links_.get(), ARCHIVE_FORMAT_TAR_PAX_INTERCHANGE);
    check_setup(owner_names_.get(), la().read_disk_set_standard_lookup(owner_names_.get()));
    utf8_locale_ = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", locale_t{});
}

TarWriter::~TarWriter() {
    // Freeing a handle would pad its member with zeros and end the archive as if all were well.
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

bool TarWriter::add(const std::string& name, const FileStatus& status,
                    const std::string& symlink_target, const std::vector<Range>& extents) {
    check(la().write_finish_entry(current_));
    describe(name, status);
    archive_entry* entry = entry_.get();
    archive_entry* held_back = nullptr; // Only cpio formats use this.
    la().entry_linkify(hard_links_.get(), &entry, &held_back);
    const bool is_hard_link = la().entry_hardlink(entry) != nullptr;
    if (!is_hard_link) {
        if (S_ISLNK(status.st_mode)) {
            la().entry_copy_symlink(entry, symlink_target.c_str());
        }
        for (const Range& extent : extents) {
            la().entry_sparse_add_entry(entry, static_cast<la_int64_t>(extent.offset),
                                        static_cast<la_int64_t>(extent.length));
        }
    }

    write_header(entry);
    return S_ISREG(status.st_mode) && !is_hard_link;
}

void TarWriter::write_header(archive_entry* entry) {
    const timespec modified{la().entry_mtime(entry), la().entry_mtime_nsec(entry)};
    if (modified.tv_sec < 0 && modified.tv_nsec != 0) {
        held_headers_.emplace();
    }
    // libarchive converts names from the thread's locale, so let that be UTF-8 already.
    current_ = names_are_text() ? text_names_.get() : raw_names_.get();
    const locale_t previous = ::uselocale(utf8_locale_);
    const int result = la().write_header(current_, entry);
    ::uselocale(previous);
    check(result);
    if (auto headers = std::exchange(held_headers_, std::nullopt)) {
        correct_time(*headers, modified);
        out_->write(std::as_bytes(std::span(*headers)));
    }
}

void TarWriter::describe(const std::string& name, const FileStatus& status) {
    archive_entry* const entry = la().entry_clear(entry_.get());
    la().entry_copy_pathname(entry, name.c_str());
    la().entry_copy_stat(entry, &status);
    la().entry_unset_atime(entry);
    la().entry_unset_ctime(entry);
    la().entry_unset_birthtime(entry);
    la().entry_copy_uname(entry, la().read_disk_uname(owner_names_.get(), status.st_uid));
    la().entry_copy_gname(entry, la().read_disk_gname(owner_names_.get(), status.st_gid));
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
            self.out_->write({static_cast<const std::byte*>(bytes), size});
        }
        return static_cast<la_ssize_t>(size);
    } catch (...) {
        self.sink_failure_ = std::current_exception();
        return ARCHIVE_FATAL;
    }
}

} // namespace huff::cli::tar
