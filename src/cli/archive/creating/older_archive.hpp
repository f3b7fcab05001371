// The archive that `huff a --append` extends.
//
// It is never written to. The new archive starts as a copy of its chunks, up to the one in which
// the tar ends, and takes its place only when it is complete.
#pragma once

#include "io/input_file.hpp"
#include "io/output_file.hpp"

#include <huff/append.hpp>
#include <huff/range.hpp>
#include <huff/stream.hpp>

#include <memory>
#include <optional>
#include <string>

namespace huff::cli::tar {

class OlderArchive {
public:
    /// Null if there is no such file. Waits for any other huff that is appending to it, and throws
    /// if it is no archive that can be extended.
    static std::unique_ptr<OlderArchive> open(const std::string& path);

    /// Use open().
    explicit OlderArchive(const std::string& path) : file_(path) {}

    /// With symbolic links resolved.
    [[nodiscard]] const std::string& path() const { return file_.name(); }

    /// For TarOptions::first_offset. An archive has stamps in all its members or in none.
    [[nodiscard]] std::optional<std::uint64_t> next_stamp() const;

    /// Writes the whole new archive, in which the tar `new_members` follows the old members.
    Totals extend(Source& new_members, OutputFile& output, const Options& options);

private:
    [[nodiscard]] bool is_in_place() const;
    void find_end_of_members();

    InputFile file_;
    std::optional<Reader> tar_; ///< Nothing if the file is empty.
    std::uint64_t end_of_members_ = 0;
    bool has_stamps_ = true;
};

} // namespace huff::cli::tar
