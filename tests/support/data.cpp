#include "support/data.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace huff::test {
namespace {

/// Calls `add(data)` until there is enough.
template <class Add>
Data generate(std::size_t size, Add add) {
    Data data;
    while (data.size() < size) {
        add(data);
    }
    data.resize(size);
    return data;
}

template <class Number>
void push(Data& data, Number value, std::size_t bytes = 1) {
    for (std::size_t i = 0; i < bytes; ++i) {
        data.push_back(static_cast<std::byte>(static_cast<std::uint64_t>(value) >> (8 * i)));
    }
}

} // namespace

int Random::bell(std::size_t spread) {
    int sum = 0;
    for (int i = 0; i < 4; ++i) {
        sum += static_cast<int>(below(2 * spread + 1)) - static_cast<int>(spread);
    }
    return sum;
}

Data from_text(std::string_view text) {
    const auto bytes = std::as_bytes(std::span(text));
    return {bytes.begin(), bytes.end()};
}

Data joined(std::initializer_list<Data> parts) {
    Data data;
    for (const Data& part : parts) {
        data.insert(data.end(), part.begin(), part.end());
    }
    return data;
}

Data copies_of(const Data& unit, std::size_t count) {
    Data data;
    for (; count > 0; --count) {
        data.insert(data.end(), unit.begin(), unit.end());
    }
    return data;
}

Data slice(const Data& data, std::size_t offset, std::size_t size) {
    const auto part = std::span(data).subspan(offset, std::min(size, data.size() - offset));
    return {part.begin(), part.end()};
}

Data uniform(std::size_t size, std::size_t distinct, std::uint64_t seed) {
    Random random(seed);
    return generate(size, [&](Data& data) { push(data, random.below(distinct)); });
}

Data skewed(std::size_t size, std::uint64_t seed, unsigned first) {
    Random random(seed);
    return generate(size, [&](Data& data) {
        const std::uint64_t bits = random.next();
        push(data, first + 5 * static_cast<unsigned>(std::countl_zero(bits | 1)) + bits % 5);
    });
}

Data fibonacci(std::size_t symbols) {
    Data data;
    std::size_t count = 1;
    std::size_t next = 1;
    for (std::size_t byte = 0; byte < symbols; ++byte) {
        data.insert(data.end(), count, static_cast<std::byte>(byte));
        next += std::exchange(count, next);
    }
    Random random(symbols);
    for (std::size_t i = data.size(); i > 1; --i) {
        std::swap(data[i - 1], data[random.below(i)]);
    }
    return data;
}

Data runs(std::size_t size, std::size_t longest, std::uint64_t seed) {
    Random random(seed);
    return generate(size, [&](Data& data) {
        const auto value = static_cast<std::byte>(random.below(3));
        data.insert(data.end(), 1 + random.below(longest), value);
        for (std::size_t i = random.below(20) == 0 ? 300 : random.below(8); i > 0; --i) {
            push(data, 'a' + random.below(8));
        }
    });
}

Data dna(std::size_t size) {
    Random random(1);
    return generate(size, [&](Data& data) {
        push(data, data.size() % 61 == 60 ? '\n' : "ACGT"[random.below(4)]);
    });
}

Data samples(std::size_t size, std::size_t channels) {
    Random random(1);
    std::vector<int> levels(channels);
    return generate(size, [&](Data& data) {
        for (int& level : levels) {
            level += random.bell(12);
            push(data, level, 2);
        }
    });
}

Data weights(std::size_t size, std::size_t width) {
    Random random(1);
    return generate(size, [&](Data& data) {
        const float weight = static_cast<float>(random.bell(1U << 21)) * 0x1p-26F;
        push(data, std::bit_cast<std::uint32_t>(weight) >> (8 * (4 - width)), width);
    });
}

Data records(std::size_t size, std::size_t stride) {
    Random random(stride);
    return generate(size, [&](Data& data) {
        push(data, data.size() / stride);
        for (std::size_t field = 1; field < stride; ++field) {
            push(data, field % 3 == 0 ? random.below(256) : 37 * field + random.below(2));
        }
    });
}

Data prose(std::size_t size, std::uint64_t seed) {
    Random random(seed);
    std::vector<Data> words;
    while (words.size() < 400) {
        const std::size_t length = 2 + random.below(9); // Arguments have no fixed order.
        words.push_back(joined({skewed(length, random.next(), 'a'), from_text(" ")}));
    }
    return generate(size, [&](Data& data) {
        const Data& word = words[random.below(1 + random.below(words.size()))];
        data.insert(data.end(), word.begin(), word.end());
    });
}

Data picture(std::size_t size, std::size_t width, std::size_t channels) {
    Random random(width);
    std::vector<int> columns(width);
    for (std::size_t x = 1; x < width; ++x) {
        columns[x] = columns[x - 1] + random.bell(3);
    }
    return generate(size, [&](Data& data) {
        int drift = 0;
        for (int& column : columns) {
            drift += random.below(8) == 0 ? random.bell(1) - drift : 0;
            column += drift;
            for (std::size_t channel = 0; channel < channels; ++channel) {
                push(data, column + 20 * static_cast<int>(channel));
            }
        }
    });
}

Data sound(std::size_t size, std::size_t width, bool big_endian) {
    Random random(width);
    // Each tone is a point that circles in integers, which no library's sine would do alike.
    struct Tone {
        std::int64_t slowness, x, y;
    };
    const std::int64_t loudness = std::int64_t{1} << (8 * std::min<std::size_t>(width, 4) + 4);
    std::vector<Tone> tones{{2, loudness / 4, 0}, {5, loudness, 0}, {23, loudness, 0}};
    return generate(size, [&](Data& data) {
        std::int64_t level = 0;
        for (auto& [slowness, x, y] : tones) {
            x -= y / slowness;
            y += x / slowness;
            level += x / 256;
        }
        for (const std::int64_t sample : {level, level - level / 8}) {
            push(data, sample + random.bell(1), width);
            if (big_endian) {
                std::reverse(data.end() - static_cast<std::ptrdiff_t>(width), data.end());
            }
        }
    });
}

Data counters(std::size_t size) {
    Random random(1);
    std::int64_t count = std::int64_t{1} << 60;
    return generate(size,
                    [&](Data& data) { push(data, count += 1'000'000'007 + random.bell(300), 8); });
}

Data mixture(std::size_t size, std::uint64_t seed) {
    Random random(seed);
    return generate(size, [&](Data& data) {
        const std::size_t length = 1 + random.below(size / 4 + 1) % 300'000;
        const auto make = [&]() -> Data {
            switch (random.below(12)) {
            case 0:
                return uniform(length, 1 + random.below(256), seed);
            case 1:
                return runs(length, 1 + random.below(1000), seed);
            case 2:
                return dna(length);
            case 3:
                return samples(length, 1 + random.below(2));
            case 4:
                return weights(length, 2 + random.below(3));
            case 5:
                return records(length, 2 + random.below(15));
            case 6:
                return uniform(length, 256, seed);
            case 7:
            case 8:
                return prose(length, seed);
            case 9: {
                const std::size_t width = 20 + random.below(300);
                return picture(length, width, 1 + random.below(3));
            }
            case 10:
                return sound(length, 2 + random.below(3), seed % 2 == 0);
            default:
                return skewed(length, seed, static_cast<unsigned>(random.below(256)));
            }
        };
        const Data part = make();
        data.insert(data.end(), part.begin(), part.end());
    });
}

} // namespace huff::test
