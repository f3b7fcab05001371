// Turning files' metadata and data into a POSIX pax stream.
#pragma once

#include "archive/creating/hard_links.hpp"
#include "archive/creating/new_member.hpp"
#include "archive/libarchive.hpp"
#include "io/descriptor.hpp"

#include <huff/io.hpp>

#include <clocale>
#include <exception>
#include <optional>
#include <string>

#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace huff::cli::tar {

struct TarOptions {
    MetadataOptions metadata;
    bool stores_owner_names = true;
    bool follows_symlinks = false;
    /// Set for a reproducible archive, in which only names, modes and contents make a difference.
    /// Every member then has this time and the owner 0, and none is a hard link or has holes.
    std::optional<std::int64_t> fixed_time;
    /// Where the first member will lie in the whole tar. If unset, headers get no stamps.
    std::optional<std::uint64_t> first_offset = 0;
};

/// Nothing goes into the stream that differs between copies of a tree: no access or change
/// times, no inode numbers, and no trace of the user's locale.
class TarWriter {
public:
    /// `out` must outlive the writer. Nothing is buffered.
    TarWriter(Sink& out, const TarOptions& options);
    TarWriter(const TarWriter&) = delete;
    TarWriter& operator=(const TarWriter&) = delete;
    ~TarWriter();

    /// Starts a member. Returns whether write() must now get the file's content: only a regular
    /// file has any, and its later names become hard links.
    bool add(NewMember member);

    /// Notes a file that the tar holds already, so that its later names become hard links to it.
    void note_stored(const std::string& name, const FileStatus& status) {
        hard_links_.earlier_name(name, status);
    }

    /// Holes must be written too, though with any bytes.
    void write(std::span<const std::byte> content);

    void finish();

private:
    static la_ssize_t deliver(archive* handle, void* writer, const void* bytes, std::size_t size);

    Owned<archive> open_handle(const char* options);
    void describe(const NewMember& member);
    void name_accounts(Acl& acl) const;
    [[nodiscard]] bool names_are_text() const;
    void write_headers(std::string_view more_records);
    void pass_on(std::span<const std::byte> bytes);
    void check(la_ssize_t status) const;

    TarOptions options_;
    std::uint64_t written_ = 0;
    Sink* out_;                               ///< Null once nothing more may be written.
    std::optional<std::string> held_headers_; ///< Collects them, to be amended before they go out.
    std::exception_ptr sink_failure_;
    locale_t utf8_locale_ = {};
    Owned<archive_entry> entry_;
    HardLinks hard_links_;
    Owned<archive> owner_names_;
    // pax names are UTF-8 unless a header says that they are raw bytes. libarchive fixes that
    // choice per handle, and GNU tar warns about every raw name, so two handles take turns.
    Owned<archive> text_names_;
    Owned<archive> raw_names_;
    archive* current_ = nullptr;
};

} // namespace huff::cli::tar
