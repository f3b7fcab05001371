// Lets salvage read past the bad sectors of its input.
#pragma once

#include "base/bytes.hpp"

#include <huff/salvage.hpp>

#include <exception>
#include <map>

namespace huff::detail {

/// Carries a source's own Error past the handlers that expect faults of the format.
struct SourceFailure {
    std::exception_ptr cause;
};

/// Gives filler for the sectors at which `in` throws UnreadableError. To the rest of salvage, they
/// are then damage like any other.
class DamagedSource final : public SeekableSource {
public:
    explicit DamagedSource(SeekableSource& in) : in_(in), size_(in.size()) {}

    uint64_t size() override { return size_; }
    size_t read_at(uint64_t offset, std::span<std::byte> buffer) override;

    /// What has failed so far, in order.
    [[nodiscard]] std::vector<Range> unreadable() const;

    /// Throws what `in` did for the first sector that failed, if one has.
    void rethrow_first_failure() const;

private:
    /// Returns what it threw, if `in` found a part of `buffer` unreadable.
    std::exception_ptr try_read(uint64_t offset, std::span<std::byte> buffer, size_t& size);
    void mark_unreadable(uint64_t start, uint64_t end);

    SeekableSource& in_;
    uint64_t size_;
    /// From end to start. A failing read can take seconds, so none of these is tried again.
    std::map<uint64_t, uint64_t> unreadable_;
    /// The last long read that failed, which is gone through a sector at a time.
    uint64_t suspect_start_ = 0;
    uint64_t suspect_end_ = 0;
    std::exception_ptr first_failure_;
};

} // namespace huff::detail
