// The part of a tar stream that is in memory, which libarchive and huff both read from.
#pragma once

#include <huff/io.hpp>

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace huff::cli::tar {

/// Offsets are those in the whole stream. A view is valid until more is read.
/// The source must outlive the buffer, and what it throws passes through.
class TarBuffer {
public:
    explicit TarBuffer(Source& tar) : stream_(&tar) {}
    TarBuffer(SeekableSource& tar, std::uint64_t offset)
        : seekable_(&tar), start_(offset), position_(offset) {}

    /// The bytes after those that were last handed out. Empty at the end.
    std::string_view next();

    /// Passes over up to `wanted` bytes if that takes no reading, and returns how many.
    std::uint64_t skip(std::uint64_t wanted);

    /// Goes back or forth to `offset`, which is in the buffer or at its end.
    void move_to(std::uint64_t offset) { position_ = offset; }

    /// Keeps all from `offset` on in the buffer, until release().
    void hold_from(std::uint64_t offset) { held_ = offset; }
    void release() { held_.reset(); }

    /// The held bytes that have been read so far.
    [[nodiscard]] std::string_view held() const { return from(held_.value_or(end())); }

    /// Holds from `offset`, and returns at least `size` bytes unless the stream ends first.
    std::string_view peek(std::uint64_t offset, std::size_t size);

private:
    [[nodiscard]] std::uint64_t end() const { return start_ + size_; }
    [[nodiscard]] std::string_view from(std::uint64_t offset) const;
    bool read_more();

    Source* stream_ = nullptr; ///< Exactly one of these two is set.
    SeekableSource* seekable_ = nullptr;
    std::vector<char> bytes_;
    std::uint64_t start_ = 0; ///< The offset of the buffer's first byte.
    std::size_t size_ = 0;    ///< How much of the buffer is filled.
    std::uint64_t position_ = 0;
    std::optional<std::uint64_t> held_;
};

} // namespace huff::cli::tar
