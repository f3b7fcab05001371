// Collects what the search recognises, and tracks where streams should start.
#pragma once

#include "stream/salvage/findings.hpp"

namespace huff::detail {

/// Findings must be added in input order.
class FindingList {
public:
    /// Fills `findings.list`. Any call may move `probe`, which reads the same input.
    FindingList(Findings& findings, Input& probe, uint64_t input_size)
        : findings_(findings), list_(findings.list), probe_(probe), input_size_(input_size) {}

    /// Returns the finding's end. Undamaged short streams are merged with their neighbours.
    uint64_t add(Finding finding);

    /// Call this after the last finding has been added.
    void finish() { add_short_end_before(input_size_); }

    /// Whether `offset` is the start of the input or the end of a stream.
    [[nodiscard]] bool expects_stream_at(uint64_t offset) const {
        return expected_starts_.contains(offset);
    }

    [[nodiscard]] bool last_ends_at(uint64_t offset) const {
        return !list_.empty() && list_.back().end == offset;
    }

    /// Whether the input's last bytes can be the end of a short stream that starts at `offset`.
    bool input_ends_stream_from(uint64_t offset);

private:
    void append(const Finding& finding);
    bool can_merge(const Finding& last, const Finding& next);
    void add_short_end_before(uint64_t limit);
    std::optional<Finding> short_end_before(uint64_t limit);

    Findings& findings_;
    std::deque<Finding>& list_;
    Input& probe_;
    uint64_t input_size_;
    std::set<uint64_t> expected_starts_{0};
    /// Where the input's last bytes point back to, once they have been read. It is the input's size
    /// if they are no end of a short stream.
    std::optional<uint64_t> last_stream_start_;
};

} // namespace huff::detail
