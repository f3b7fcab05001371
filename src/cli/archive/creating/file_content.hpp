// Reading a regular file for an archive, whose header has promised its size in advance.
#pragma once

#include "failure.hpp"
#include "io/tree_walk.hpp"

#include <huff/range.hpp>

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace huff::cli::tar {

class FileContent {
public:
    /// Throws a Failure if the file cannot be opened. Unless it `finds_holes`, they read as data.
    FileContent(const FoundFile& found, bool finds_holes);

    [[nodiscard]] os::Handle handle() const { return file_; }

    /// As it was on opening.
    [[nodiscard]] const os::Status& status() const { return status_; }

    /// Where a sparse file has data. Empty for a file without holes.
    [[nodiscard]] const std::vector<Range>& extents() const { return extents_; }

    /// The next fragment, in `buffer`; empty at the end. The fragments add up to status().size
    /// whatever happens: zeros stand in for what cannot be read. A hole's bytes are arbitrary.
    std::span<const std::byte> next_fragment(std::span<std::byte> buffer);

    /// After the last fragment: throws FileChanged or FailedRead if the fragments were not a true
    /// copy.
    void verify() const;

    /// Whether the file has ended early, so that zeros stand in for the rest.
    [[nodiscard]] bool has_shrunk() const { return has_shrunk_; }

private:
    [[nodiscard]] std::uint64_t size() const { return status_.size; }
    std::size_t read_or_fill(std::span<std::byte> fragment);

    std::string path_;
    os::File file_;
    os::Status status_{};
    std::vector<Range> extents_;
    std::size_t next_extent_ = 0;
    std::uint64_t position_ = 0;
    std::optional<std::string> fault_; ///< Why zeros stand in.
    bool has_shrunk_ = false;
};

} // namespace huff::cli::tar
