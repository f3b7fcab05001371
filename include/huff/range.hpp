// Reading part of the original data. Concatenated streams count as one run of bytes.
#pragma once

#include <huff/io.hpp>
#include <huff/options.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

namespace huff {

struct Range {
    std::uint64_t offset = 0;
    std::uint64_t length = unlimited;

    friend bool operator==(const Range&, const Range&) = default;
};

/// Writes `range` of the original data, reading only the chunks that hold it and those that they
/// copy from. Returns the bytes written, which are fewer than asked if the data ends first. Throws
/// ErrorCode::out_of_range if the range starts after the end.
std::uint64_t decompress_range(SeekableSource& in, Range range, Sink& out,
                               const Options& options = {});

/// The same for input that cannot seek: earlier chunks are read, and decoded only in a stream that
/// may have far copies. Damage in their bodies matters only if the range copies from them.
std::uint64_t decompress_range_sequential(Source& in, Range range, Sink& out,
                                          const Options& options = {});

/// Random access to the original data, on the calling thread. Keeps the last chunk it decoded,
/// so small neighbouring reads are cheap, and up to 64 MiB of what far copies draw on. So it reads
/// streams with any window.
class Reader final : public SeekableSource {
public:
    /// Reads the trailers, and throws if they are not sound. `in` must outlive the reader.
    explicit Reader(SeekableSource& in);
    Reader(const Reader&) = delete;
    Reader& operator=(const Reader&) = delete;
    ~Reader() override;

    std::uint64_t size() override;

    /// Fills all of `buffer` unless the data ends first.
    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace huff
