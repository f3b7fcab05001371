#include "block/cost.hpp"

#include "kernels/kernels.hpp"

namespace huff::detail {
namespace {

Bits count_log(uint32_t count) {
    return Bits{count} * fixed_log2(count);
}

} // namespace

Estimate estimate(const Histogram& a, const Histogram& b) {
    const CountSummary counts = kernels().summarize(a.data(), b.data());
    const auto sum = static_cast<Bits>(counts.count_log_sum);
    const Bits entropy = (count_log(counts.total) - sum) >> log_fraction_bits;
    Bits payload = entropy;
    if (counts.nonzero > 1 && counts.largest > counts.total / 2) {
        // One bit says whether it is the commonest byte; only the others need more.
        const Bits others =
            count_log(counts.total - counts.largest) - sum + count_log(counts.largest);
        payload = counts.total + (others >> log_fraction_bits);
    }
    return {entropy, payload, counts.total, counts.nonzero};
}

} // namespace huff::detail
