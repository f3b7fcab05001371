// Runs of one byte, taken out of the data so that they can cost less than a bit per byte.
#pragma once

#include "base/buffer.hpp"
#include "base/byte_reader.hpp"
#include "base/byte_writer.hpp"

#include <algorithm>
#include <vector>

namespace huff::detail {

/// Run i comes after gaps[i] more literals, and is lengths[i] + 1 copies of values[i].
/// Each sequence has statistics of its own, and so gets its own trees.
struct RunSequences {
    Bytes literals;
    Bytes gaps;
    Bytes lengths;
    Bytes values;
};

/// A gap or length of this much or more keeps the rest in a varint after the sequences.
inline constexpr size_t run_escape = 255;

constexpr uint8_t run_symbol(size_t number) {
    return static_cast<uint8_t>(std::min(number, run_escape));
}

/// Takes data apart into RunSequences.
class RunExtractor {
public:
    /// `data` and `scratch` must outlive the result of finish().
    RunExtractor(Bytes data, Buffer<>& scratch);

    /// A run that continues the last is joined to it.
    void add_run(size_t start, size_t length) {
        assert(start >= run_end_ && length > 0 && start + length <= data_.size());
        if (start != run_end_ || run_start_ == run_end_ || data_[start] != data_[run_start_]) {
            flush_run();
            run_start_ = start;
        }
        run_end_ = start + length;
    }

    RunSequences finish();

    void write_escapes(ByteWriter& out) const;

private:
    void flush_run();
    uint8_t symbol_for(size_t number);

    Bytes data_;
    uint8_t* literals_ = nullptr;
    uint8_t* gaps_ = nullptr;
    uint8_t* lengths_ = nullptr;
    uint8_t* values_ = nullptr;
    std::vector<uint32_t> escapes_;
    size_t literal_count_ = 0;
    size_t run_count_ = 0;
    size_t consumed_ = 0;
    size_t run_start_ = 0;
    size_t run_end_ = 0;
};

/// How far past the end of the literals expand_runs() may read.
inline constexpr size_t literal_overshoot = 32;

/// Puts the sequences back together. They must fill `out` exactly.
void expand_runs(const RunSequences& sequences, ByteReader& escapes, MutableBytes out);

} // namespace huff::detail
