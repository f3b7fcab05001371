// Grows a fuzzer's short input into data long enough to make the planner work.
#pragma once

#include "fuzz/records.hpp"

namespace huff::test {

inline Data generated(std::size_t kind, std::size_t size, std::size_t shape) {
    constexpr std::size_t kinds = 11;
    switch (kind % kinds) {
    case 0:
        return uniform(size, 1 + shape);
    case 1:
        return skewed(size, shape, shape % 128);
    case 2:
        return runs(size, 1 + 4 * shape);
    case 3:
        return dna(size);
    case 4:
        return samples(size, 1 + shape % 4);
    case 5:
        return weights(size, 2 + shape % 3);
    case 6:
        return records(size, 2 + shape % (max_stride - 1));
    case 7:
        return prose(size, shape);
    case 8:
        return picture(size, 8 + shape, 1 + shape % 4);
    case 9:
        return sound(size, 2 + shape % 3, shape >= 128);
    default:
        return counters(size);
    }
}

/// Records, or up to three generated stretches and then the rest of the input as it is.
inline Data expand(Choices& choices) {
    const std::size_t form = choices.take(1);
    if (form >= 128) {
        return mutated_records(choices);
    }
    Data data;
    for (std::size_t parts = form % 4; parts > 0; --parts) {
        const std::size_t kind = choices.take(1);
        const std::size_t largest = choices.take(2);
        const std::size_t size = 1 + largest / (1 + choices.take(1) % 16);
        const Data part = generated(kind, size, choices.take(1));
        data.insert(data.end(), part.begin(), part.end());
    }
    return joined({data, to_data(choices.rest())});
}

/// Any level. Half of the inputs give a stride, mostly a small one, and a quarter forbid matches
/// where the level allows that.
inline Options choose_options(Choices& choices) {
    const std::size_t levels = every_level.size() + (can_compress(Level::max) ? 1 : 0);
    const auto level = static_cast<Level>(1 + choices.take(1) % levels);
    const std::size_t flags = choices.take(1);
    const std::size_t stride = 1 + choices.take(1) % (flags % 8 == 1 ? max_stride : 16);
    return {.level = level,
            .stride = static_cast<unsigned>(flags % 2 == 1 ? stride : 0),
            .matches = level == Level::max || flags / 8 % 4 != 3};
}

} // namespace huff::test
