#include "transforms/region.hpp"

#include "base/scatter.hpp"

#include <algorithm>

namespace huff::detail {

SamplePieces::SamplePieces(size_t data_size, size_t wanted_size, size_t unit, size_t seed)
    : unit_(unit), seed_(seed) {
    // Fewer pieces would miss too much, and shorter ones would cut too many runs and differences.
    constexpr size_t usual_count = 16;
    const bool whole = data_size <= wanted_size || wanted_size < usual_count * unit;
    count = whole ? 1 : usual_count;
    size = std::min(data_size, wanted_size) / count / unit * unit;
    part_units_ = data_size / count / unit;
}

size_t SamplePieces::start(size_t piece) const {
    assert(piece < count);
    return unit_ * (piece * part_units_ + scatter(seed_ + piece, part_units_ - size / unit_ + 1));
}

Bytes Region::take_sample(size_t stride, MutableBytes space) const {
    const SamplePieces pieces(bytes.size(), space.size(), stride, offset);
    if (pieces.count == 1) {
        return bytes.subspan(pieces.start(0), pieces.size);
    }
    for (size_t i = 0; i < pieces.count; ++i) {
        copy_bytes(bytes.subspan(pieces.start(i), pieces.size), &space[i * pieces.size]);
    }
    return space.first(pieces.count * pieces.size);
}

Bytes Region::sample() {
    if (sample_.empty()) {
        sample_ = take_sample(
            1,
            std::span(space_.bytes).first(std::clamp(bytes.size() / 4, kib, region_sample_size)));
        space_.counts = count_all(sample_);
    }
    return sample_;
}

const Histogram& Region::sample_counts() {
    sample();
    return space_.counts;
}

Bits Region::plain_cost() {
    if (!plain_cost_) {
        const Estimate counted = estimate(sample_counts());
        // A small sample hides about a bit of entropy for each byte value in it (Miller and Madow).
        plain_cost_ = std::min(bits_in(bytes.size()),
                               scaled(counted.payload + counted.symbols, sample_.size()));
    }
    return *plain_cost_;
}

} // namespace huff::detail
