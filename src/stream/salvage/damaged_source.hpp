// Lets salvage read past the bad sectors of its input.
#pragma once

#include "base/bytes.hpp"

#include <huff/salvage.hpp>

#include <exception>
#include <map>

namespace huff::detail {

/// Wraps an Error that the caller's source throws, so that salvage does not take it for bad data.
struct SourceFailure {
    std::exception_ptr cause;
};

/// Makes up bytes for the sectors at which `in` throws UnreadableError. To the rest of salvage,
/// they are then damage like any other.
class DamagedSource final : public SeekableSource {
public:
    explicit DamagedSource(SeekableSource& in) : in_(in), size_(in.size()) {}

    uint64_t size() override { return size_; }
    size_t read_at(uint64_t offset, std::span<std::byte> buffer) override;

    /// The ranges that have failed so far, in order.
    [[nodiscard]] std::vector<Range> unreadable() const;

    /// Throws the exception of the first sector that failed, if any has.
    void rethrow_first_failure() const;

private:
    /// Returns the UnreadableError if `in` throws one, and otherwise sets `size` to the bytes read.
    std::exception_ptr try_read(uint64_t offset, std::span<std::byte> buffer, size_t& size);
    void mark_unreadable(uint64_t start, uint64_t end);

    SeekableSource& in_;
    uint64_t size_;
    /// Maps the end of each unreadable range to its start. A failing read can take seconds, so
    /// these ranges are not tried again.
    std::map<uint64_t, uint64_t> unreadable_;
    /// The last long read that failed, which is gone through a sector at a time.
    uint64_t suspect_start_ = 0;
    uint64_t suspect_end_ = 0;
    std::exception_ptr first_failure_;
};

} // namespace huff::detail
