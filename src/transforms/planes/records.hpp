// What planes and predictions share: both cut their bytes into records of one size.
#pragma once

#include "transforms/transform.hpp"

#include <algorithm>

namespace huff::detail {

/// Records start at the offsets in their sequence that leave `phase` as remainder by the stride.
/// Returns how many bytes come before the first one from `offset` on.
constexpr size_t bytes_before_record(size_t offset, size_t phase, size_t stride) {
    return (phase + stride - offset % stride) % stride;
}

/// A shorter region may not hold two of the widest records, and room to compare them.
inline constexpr size_t min_records_region_size = 2 * max_stride;

/// A block of records stops growing at this size. It is short enough to stay in the cache, unless
/// each of its `sequences` would then be too short to pay for its trees.
constexpr size_t usual_block_size(size_t sequences) {
    return std::clamp(sequences * 32 * kib, 256 * kib, 2048 * kib);
}

/// Stores the bytes of `plan` that lie before its first whole record and after its last, and calls
/// `write_block` with those between.
template <class WriteBlock>
void write_whole_records(const Plan& plan, size_t phase, size_t stride, const BlockOutput& output,
                         WriteBlock write_block) {
    const Bytes bytes = output.bytes_of(plan);
    const size_t lead = bytes_before_record(plan.start, phase, stride);
    assert(lead + stride <= bytes.size());
    const Bytes records = bytes.subspan(lead, (bytes.size() - lead) / stride * stride);
    output.to.store(bytes.first(lead));
    write_block(records);
    output.to.store(bytes.subspan(lead + records.size()));
}

} // namespace huff::detail
