#include "transforms/columns/writer/differences.hpp"

#include "kernels/newer_instructions.hpp"
#include "transforms/columns/number_forms.hpp"
#include "transforms/region.hpp"

#include <numeric>

namespace huff::detail {
namespace {

/// Finer symbols say little more about numbers that vary smoothly, and need a larger sample.
constexpr unsigned sampled_precision = 3;

int64_t as_signed(uint64_t number) {
    return static_cast<int64_t>(number);
}

/// The median of a few of the numbers, each less its `reference` if there is one.
uint64_t typical_number(std::span<const uint64_t> numbers, std::span<const uint64_t> reference) {
    std::array<int64_t, 15> few;
    size_t count = 0;
    for (size_t i = 0; i < numbers.size() && count < few.size();) {
        const bool is_number = numbers[i] != not_a_number;
        few[count] = as_signed(numbers[i] - (i < reference.size() ? reference[i] : 0));
        count += is_number ? 1 : 0;
        i += is_number ? numbers.size() / few.size() + 1 : 1;
    }
    std::nth_element(few.data(), few.data() + count / 2, few.data() + count);
    return static_cast<uint64_t>(few[count / 2]);
}

/// The largest number that divides each number's distance from `base`, such as 1,000 for whole
/// seconds that are written as milliseconds. Most columns show within a few numbers that it is 1.
uint64_t common_step(std::span<const uint64_t> numbers, uint64_t base) {
    int64_t step = 0;
    for (size_t i = 0; i < numbers.size() && step != 1; ++i) {
        const int64_t distance = numbers[i] == not_a_number ? 0 : as_signed(numbers[i] - base);
        if (distance != 0 && (step == 0 || distance % step != 0)) {
            step = std::gcd(step, distance);
        }
    }
    return static_cast<uint64_t>(std::max<int64_t>(step, 1));
}

uint64_t in_steps(uint64_t difference, uint64_t step) {
    return step == 1 ? difference : static_cast<uint64_t>(as_signed(difference) / as_signed(step));
}

Bits sampled_cost(const Differences& differences, std::span<const uint64_t> numbers,
                  std::span<const uint64_t> reference, size_t sample_size) {
    const auto [base, step, distance, is_relative] = differences;
    const size_t count = is_relative ? std::min(numbers.size(), reference.size()) : numbers.size();
    const auto own = [&, relative = is_relative](size_t i) {
        return numbers[i] - (relative ? reference[i] : 0);
    };
    const SamplePieces pieces(count - distance, sample_size, 1, 0);
    IntegerCost cost(sampled_precision);
    for (size_t piece = 0; piece < pieces.count; ++piece) {
        const size_t start = distance + pieces.start(piece);
        for (size_t i = start; i < start + pieces.size; ++i) {
            if (numbers[i] == not_a_number) {
                cost.add(passed_on<uint64_t>);
            } else if (numbers[i - distance] != not_a_number) {
                cost.add(
                    zigzag(in_steps(own(i) - (distance == 0 ? base : own(i - distance)), step)));
            }
        }
    }
    return cost.scaled_to(numbers.size());
}

} // namespace

DifferenceChoice choose_differences(std::span<const uint64_t> numbers,
                                    std::span<const uint64_t> reference,
                                    std::span<const size_t> distances, size_t sample_size) {
    DifferenceChoice best{{}, INT64_MAX};
    const auto consider = [&](const Differences& differences) {
        if (2 * differences.distance <= numbers.size()) {
            if (const Bits cost = sampled_cost(differences, numbers, reference, sample_size);
                cost + cost / 64 < best.cost) {
                best = {differences, cost};
            }
        }
    };
    const uint64_t base = typical_number(numbers, {});
    const uint64_t step = common_step(numbers, base);
    consider({base, step, 0, false});
    consider({base, step, 1, false});
    for (const size_t distance : distances) {
        consider({base, step, distance, false});
    }
    // The reference may be relative to another in turn, and so hold very large numbers. The
    // differences from those would be too wide for the format.
    const auto is_small = [](uint64_t number) { return zigzag(number) < uint64_t{1} << 55; };
    if (reference.size() + 1 >= numbers.size() && reference.size() <= numbers.size() + 1 &&
        reference.size() > 1) {
        const DifferenceChoice absolute = best;
        const uint64_t offset = typical_number(numbers, reference);
        consider({offset, 1, 0, true});
        consider({offset, 1, 1, true});
        if (best.differences.is_relative && !std::ranges::all_of(reference, is_small)) {
            best = absolute;
        }
    }
    return best;
}

uint64_t take_differences(const Differences& differences, std::span<uint64_t> numbers,
                          std::span<const uint64_t> reference, uint64_t* integers) {
    return with_newer_instructions([=] {
        const size_t count = numbers.size();
        const size_t distance = differences.distance;
        const size_t unpredicted = distance == 0 ? count : distance;
        const size_t related = differences.is_relative ? std::min(count, reference.size()) : 0;
        const auto prediction_for = [&](size_t i) {
            const auto referred = [&](size_t row) { return row < related ? reference[row] : 0; };
            return referred(i) + (i < unpredicted ? differences.base
                                                  : numbers[i - distance] - referred(i - distance));
        };
        // Simple loops vectorise. What they make of values that are passed on is put right below.
        uint64_t* __restrict const out = integers;
        const uint64_t base = differences.base;
        for (size_t i = 0; i < unpredicted; ++i) {
            out[i] = numbers[i] - base;
        }
        for (size_t i = unpredicted; i < count; ++i) {
            out[i] = numbers[i] - numbers[i - distance];
        }
        for (size_t i = 0; i < related; ++i) {
            out[i] -= reference[i];
        }
        for (size_t i = unpredicted; i < std::min(count, related + distance); ++i) {
            out[i] += reference[i - distance];
        }
        for (size_t i = 0; i < count && differences.step != 1; ++i) {
            out[i] = in_steps(out[i], differences.step);
        }
        uint64_t all_bits = 0;
        size_t missing = 0;
        for (size_t i = 0; i < count; ++i) {
            all_bits |= out[i] = zigzag(out[i]);
            missing += numbers[i] == not_a_number ? 1U : 0U;
        }
        if (missing == 0) {
            return all_bits;
        }
        all_bits = 0;
        for (size_t i = 0; i < count; ++i) {
            if (numbers[i] != not_a_number) [[likely]] {
                all_bits |= out[i];
                continue;
            }
            numbers[i] = prediction_for(i);
            out[i] = passed_on<uint64_t>;
            if (const size_t next = i + distance; distance != 0 && next < count) {
                out[next] =
                    zigzag(in_steps(numbers[next] - prediction_for(next), differences.step));
            }
        }
        return all_bits;
    });
}

} // namespace huff::detail
