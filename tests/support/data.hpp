// Seeded test data that is the same with every compiler and standard library.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <span>
#include <string_view>
#include <vector>

namespace huff::test {

using Data = std::vector<std::byte>;

class Random {
public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    std::uint64_t next() { return engine_(); }
    std::size_t below(std::size_t limit) { return static_cast<std::size_t>(next() % limit); }
    /// The sum of four small numbers: bell-shaped around 0.
    int bell(std::size_t spread);

private:
    std::mt19937_64 engine_;
};

Data from_text(std::string_view text);
Data joined(std::initializer_list<Data> parts);
Data copies_of(const Data& unit, std::size_t count);
Data slice(const Data& data, std::size_t offset, std::size_t size = SIZE_MAX);

/// Each of `distinct` byte values equally likely.
Data uniform(std::size_t size, std::size_t distinct = 256, std::uint64_t seed = 1);
/// Letters with unequal frequencies, from `first` up.
Data skewed(std::size_t size, std::uint64_t seed = 1, unsigned first = 'A');
/// Byte i occurs Fibonacci(i + 1) times, shuffled: the deepest tree for its size.
Data fibonacci(std::size_t symbols);
/// Runs of up to `longest` bytes, between a few other bytes.
Data runs(std::size_t size, std::size_t longest = 400, std::uint64_t seed = 1);
/// Lines of 60 letters out of four.
Data dna(std::size_t size);
/// A smooth 16-bit signal in `channels` channels.
Data samples(std::size_t size, std::size_t channels = 1);
/// Bell-shaped floats, cut to their top `width` bytes.
Data weights(std::size_t size, std::size_t width = 4);
/// Records of a counter, constants and noise.
Data records(std::size_t size, std::size_t stride);
/// Words from a vocabulary of a few hundred, the first ones more often.
Data prose(std::size_t size, std::uint64_t seed = 1);
/// A smooth picture of 8-bit pixels, `width` to a row, whose channels resemble each other.
Data picture(std::size_t size, std::size_t width, std::size_t channels = 1);
/// Two channels of a few tones and faint noise, in words of `width` bytes.
Data sound(std::size_t size, std::size_t width = 2, bool big_endian = false);
/// Rising 64-bit numbers with large, nearly even steps.
Data counters(std::size_t size);
/// Stretches of all of the above.
Data mixture(std::size_t size, std::uint64_t seed = 1);

} // namespace huff::test
