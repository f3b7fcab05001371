// Reads the headers of the chunks to come, to learn which own bytes will be cited again.
//
// It only saves memory and time. What it reads is not verified, and a chunk that was dropped on its
// word is decoded again if it is cited after all.
#pragma once

#include "stream/read/chunk.hpp"

#include <map>

namespace huff::detail {

class Lookahead {
public:
    /// `input` must be one that can be read again.
    explicit Lookahead(const Input& input) : input_(input) {}

    /// To be called for each chunk in turn, with the input at the end of its body.
    void move_past(const Chunk& chunk, size_t own_size);

    /// Whether the own bytes of that chunk are worth keeping for those that follow.
    [[nodiscard]] bool expects_citation_of(uint64_t number) const {
        return !is_complete_ || last_citers_.contains(number);
    }

private:
    /// Returns false at the stream's end.
    bool read_next();

    const Input& input_;
    /// Of the first header that has not been read yet.
    uint64_t position_ = 0;
    /// The chunks that have been read but not passed, and the sum of their window shares.
    size_t chunks_ahead_ = 0;
    uint64_t shares_ahead_ = 0;
    /// For each chunk that those cite, the number of the last to do so.
    std::map<uint64_t, uint64_t> last_citers_;
    bool is_complete_ = true; // Whether no further chunk is expected to cite one that has passed.
};

} // namespace huff::detail
