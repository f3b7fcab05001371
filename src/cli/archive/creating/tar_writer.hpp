// Turning files' metadata and data into a POSIX pax stream.
#pragma once

#include "archive/libarchive.hpp"
#include "io/descriptor.hpp"

#include <huff/io.hpp>
#include <huff/range.hpp>

#include <clocale>
#include <exception>
#include <optional>
#include <string>
#include <vector>

#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace huff::cli::tar {

/// Nothing goes into the stream that differs between copies of a tree: no access or change
/// times, no inode numbers, and no trace of the user's locale.
class TarWriter {
public:
    /// `out` must outlive the writer. Nothing is buffered.
    explicit TarWriter(Sink& out);
    TarWriter(const TarWriter&) = delete;
    TarWriter& operator=(const TarWriter&) = delete;
    ~TarWriter();

    /// Starts a member. `extents` is where a sparse file has data, and is empty for all others.
    /// Returns whether write() must now get the file's content: only a regular file has any, and
    /// its later names become hard links.
    bool add(const std::string& name, const FileStatus& status, const std::string& symlink_target,
             const std::vector<Range>& extents);

    /// Holes must be written too, though with any bytes.
    void write(std::span<const std::byte> content);

    void finish();

private:
    static la_ssize_t deliver(archive* handle, void* writer, const void* bytes, std::size_t size);

    Owned<archive> open_handle(const char* options);
    void describe(const std::string& name, const FileStatus& status);
    [[nodiscard]] bool names_are_text() const;
    void write_header(archive_entry* entry);
    void check(la_ssize_t status) const;

    Sink* out_;                               ///< Null once nothing more may be written.
    std::optional<std::string> held_headers_; ///< Set while they are to be corrected first.
    std::exception_ptr sink_failure_;
    locale_t utf8_locale_ = {};
    Owned<archive_entry> entry_;
    Owned<archive_entry_linkresolver> hard_links_;
    Owned<archive> owner_names_;
    // pax names are UTF-8 unless a header says that they are raw bytes. libarchive fixes that
    // choice per handle, and GNU tar warns about every raw name, so two handles take turns.
    Owned<archive> text_names_;
    Owned<archive> raw_names_;
    archive* current_ = nullptr;
};

} // namespace huff::cli::tar
