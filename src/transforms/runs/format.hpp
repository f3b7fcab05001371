// Runs of one byte, taken out of the data so that they can cost less than a bit per byte.
#pragma once

#include "base/buffer.hpp"
#include "transforms/escapes.hpp"
#include "transforms/transform.hpp"

namespace huff::detail {

/// Run i comes after gaps[i] more literals, and is lengths[i] + 1 copies of values[i].
/// Each sequence has statistics of its own, and so gets its own trees.
struct RunSequences {
    Bytes literals;
    Bytes gaps;
    Bytes lengths;
    Bytes values;
};

/// Takes data apart into RunSequences.
class RunExtractor {
public:
    /// `data` and `scratch` must outlive the extractor.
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

    /// Writes the block. The transforms in `for_gaps_and_values` are tried on those two sequences.
    void write(const BlockOutput& output, KindSet for_gaps_and_values);

private:
    void flush_run();
    RunSequences finish();

    Bytes data_;
    uint8_t* literals_ = nullptr;
    uint8_t* gaps_ = nullptr;
    uint8_t* lengths_ = nullptr;
    uint8_t* values_ = nullptr;
    Escapes escapes_;
    size_t literal_count_ = 0;
    size_t run_count_ = 0;
    size_t consumed_ = 0;
    size_t run_start_ = 0;
    size_t run_end_ = 0;
};

} // namespace huff::detail
