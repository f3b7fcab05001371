// A tar with known stretches missing, and reading single members' headers from it.
#pragma once

#include "tar/raw_headers.hpp"

#include <huff/io.hpp>
#include <huff/salvage.hpp>

#include <cstdint>
#include <optional>
#include <string>

namespace huff::cli::tar {

/// Where a member lies in the tar, according to its headers.
struct MemberPlace {
    std::string headers; ///< For RawHeaders. They end with the main header.
    std::uint64_t start = 0;
    std::uint64_t content_start = 0;
    std::uint64_t content_end = 0;
    bool has_intact_headers = true;

    [[nodiscard]] std::uint64_t end() const { return padded_to_blocks(content_end); }
};

class DamagedTar {
public:
    /// `tar` is what salvage gives, with zeros for what is lost. Both must outlive this object.
    DamagedTar(SeekableSource& tar, const SalvageReport& report) : tar_(tar), report_(report) {}

    [[nodiscard]] std::uint64_t size() const { return report_.output_bytes; }

    /// Whether all bytes from `start` up to `end` are there, and none is missing between them.
    [[nodiscard]] bool is_intact(std::uint64_t start, std::uint64_t end) const;

    /// The first offset from `start` on at which an unknown amount is missing. A size in a header
    /// cannot be followed across such a gap.
    [[nodiscard]] std::optional<std::uint64_t> next_unknown_gap(std::uint64_t start) const;

    /// Bytes past the end read as zeros.
    [[nodiscard]] std::string read(std::uint64_t offset, std::size_t size) const;

    /// The offset of the first block from `offset` on that is not all zeros, or size().
    [[nodiscard]] std::uint64_t skip_zeros(std::uint64_t offset) const;

    /// The block at `offset`, if it is a header with all its original bytes.
    [[nodiscard]] std::optional<std::string> header_at(std::uint64_t offset) const;

    /// Nothing unless a member's headers start at `offset`, and enough of them is left to tell the
    /// size of its content.
    [[nodiscard]] std::optional<MemberPlace> member_at(std::uint64_t offset) const;

    /// As much as is left of the name of a member that starts at `offset`. It may be empty.
    [[nodiscard]] std::string remains_of_name(std::uint64_t offset) const;

private:
    bool read_headers(MemberPlace& member) const;

    SeekableSource& tar_;
    const SalvageReport& report_;
};

} // namespace huff::cli::tar
