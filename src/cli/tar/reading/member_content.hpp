// A regular member's content, with or without its holes.
#pragma once

#include "tar/reading/tar_reader.hpp"

#include <cstdint>
#include <optional>

namespace huff::cli::tar {

enum class Holes { skipped, as_zeros };

class MemberContent {
public:
    /// `reader` is at a member of `size` bytes.
    MemberContent(TarReader& reader, std::uint64_t size, Holes holes)
        : reader_(reader), size_(size), holes_(holes), stored_(reader.next_fragment()) {}

    /// Nothing at the end. Valid until the next call.
    std::optional<TarReader::Fragment> next();

private:
    TarReader& reader_;
    std::uint64_t size_;
    Holes holes_;
    std::optional<TarReader::Fragment> stored_; ///< The reader's latest fragment.
    bool is_handed_out_ = false;
    std::uint64_t position_ = 0;
};

} // namespace huff::cli::tar
