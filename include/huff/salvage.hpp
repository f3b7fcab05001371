// Recovering what is left of a damaged or cut file.
#pragma once

#include <huff/io.hpp>
#include <huff/options.hpp>
#include <huff/range.hpp>

#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace huff {

/// For SeekableSource::read_at to throw when the medium cannot give some of the bytes, as at a bad
/// sector. salvage() then reads around them. Every other call passes it on like any exception.
class UnreadableError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct SalvageReport {
    /// All bytes written, zero fill included.
    std::uint64_t output_bytes = 0;
    /// Ranges of the output that were filled with zeros, in order.
    std::vector<Range> lost;
    /// Output offsets at which an unknown amount is missing, because a stream's end is gone.
    /// Whatever follows such an offset may belong further on.
    std::vector<std::uint64_t> unknown_gaps;
    /// Whether decompress() accepts the input. It can be false with no data lost.
    bool intact = false;
    /// The bytes after the last stream, if they are neither padding nor recognisably huff's.
    std::uint64_t trailing_bytes = 0;
    /// Ranges of the input at which the source threw UnreadableError, in order.
    std::vector<Range> unreadable = {};
    /// The message of ErrorCode::newer_format, if a part has an unknown version, flag, block kind
    /// or filter. A newer huff may then read what is listed as lost.
    std::string newer_format = {};
};

/// Writes every intact chunk at its original offset, with zeros in the gaps and for the far copies
/// from lost chunks. Uses Options::max_output, and Options::window_limit only to judge `intact`.
///
/// If nothing of a stream can be recognised, throws what decompress() would. It also throws
/// ErrorCode::newer_format, before writing, if something is unknown and no chunk is intact, or if
/// the input is one stream whose header and most of whose chunks are unknown.
SalvageReport salvage(SeekableSource& in, Sink& out, const Options& options = {});

/// Random access to the bytes that salvage() would write, with no room needed for them. Like a
/// Reader, it decodes chunks as they are asked for.
class SalvageReader final : public SeekableSource {
public:
    /// Goes through all of `in` to learn what is left, and throws what salvage() would. `in` must
    /// outlive the reader.
    explicit SalvageReader(SeekableSource& in, const Options& options = {});
    SalvageReader(const SalvageReader&) = delete;
    SalvageReader& operator=(const SalvageReader&) = delete;
    ~SalvageReader() override;

    [[nodiscard]] const SalvageReport& report() const;

    std::uint64_t size() override { return report().output_bytes; }

    /// Fills all of `buffer` unless the data ends first, with zeros for what the report lists as
    /// lost. Throws ErrorCode::damaged if other bytes have become unreadable since.
    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace huff
