// "Predicted blocks".
#include "reference/blocks.hpp"

#include <map>

namespace huff::reference {
namespace {

constexpr std::size_t records_per_frame = 4096;

/// One channel. Its words wrap at 2^64, and only their low `w` bytes count.
using Words = std::vector<std::uint64_t>;

struct WordForm {
    unsigned w = 1;
    bool highest_first = false;
};

WordForm read_word_form(Reader& in, Features& used) {
    static const std::map<unsigned, std::string_view> names{
        {1, "word-1"},     {2, "word-2"},     {3, "word-3"},     {4, "word-4"},    {8, "word-8"},
        {130, "word-130"}, {131, "word-131"}, {132, "word-132"}, {136, "word-136"}};
    const unsigned form = in.u8();
    must(names.contains(form), "the word form is reserved", Fault::newer_format);
    used.insert(names.at(form));
    return {form % 128, form >= 128};
}

/// The low `w` bytes as a signed number. `w` is below 8.
std::int64_t as_signed(std::uint64_t word, unsigned w) {
    const std::int64_t modulus = std::int64_t{1} << (8 * w);
    const auto value = static_cast<std::int64_t>(word % static_cast<std::uint64_t>(modulus));
    return value < modulus / 2 ? value : value - modulus;
}

struct Frame {
    unsigned shift = 0;
    std::vector<std::int64_t> coefficients;
};

Frame read_frame(Reader& in) {
    const unsigned order = in.u8();
    must(order <= 32, "a frame's order must be at most 32");
    Frame frame;
    frame.shift = in.u8();
    must(frame.shift <= 15, "a frame's shift must be at most 15");
    for (unsigned j = 0; j < order; ++j) {
        frame.coefficients.push_back(as_signed(in.u16(), 2));
    }
    return frame;
}

/// Step 1.
Words read_residuals(Reader& in, const Bytes& symbols, unsigned w) {
    BitReader raw(in, BitOrder::lowest_first);
    Words x;
    for (const std::uint8_t s : symbols) {
        std::uint64_t z = s;
        if (w > 1 && s >= 8) {
            const unsigned n = s / 4U - 1;
            must(n <= 8 * w - 3, "a residual must fit its word");
            z = std::uint64_t{4U + s % 4U} << n;
            for (unsigned bit = 0; bit < n; ++bit) {
                z += std::uint64_t{raw.bit()} << bit;
            }
        }
        // For an odd z, this is -(z + 1) / 2 without a sum that could wrap.
        x.push_back(z % 2 == 0 ? z / 2 : 0 - (z / 2 + 1));
    }
    raw.finish();
    return x;
}

/// Step 2. The sum has 32 terms of at most 2^46, so it is exact.
void add_linear_predictions(Words& x, const std::vector<Frame>& frames, unsigned w) {
    for (std::size_t i = 0; i < x.size(); ++i) {
        const Frame& frame = frames[i / records_per_frame];
        std::int64_t sum = 0;
        for (std::size_t j = 1; j <= frame.coefficients.size() && j <= i; ++j) {
            sum += frame.coefficients[j - 1] * as_signed(x[i - j], w);
        }
        x[i] += static_cast<std::uint64_t>(sum >> frame.shift);
    }
}

/// `before` is the channel before this one, or empty.
Words read_channel(Reader& in, std::size_t records, unsigned w, const Words& before,
                   const Context& inner) {
    constexpr std::array distance_names{"distances-0", "distances-1", "distances-2", "distances-3"};
    const unsigned steps = in.u8();
    const bool relative = (steps & 4) != 0;
    const bool linear = (steps & 8) != 0;
    must(steps < 16, "the high bits of the steps must be 0");
    must(!relative || !before.empty(), "the first channel must not be relative");
    must(!linear || (w != 1 && w != 8), "words of 1 or 8 bytes must not be linear");
    inner.used.insert(distance_names[steps % 4]);

    std::vector<std::size_t> distances;
    while (distances.size() < steps % 4) {
        const std::uint64_t distance = in.varint();
        must(distance >= 1 && distance <= chunk_capacity, "a distance must be 1 to C");
        distances.push_back(static_cast<std::size_t>(distance));
    }
    std::vector<Frame> frames;
    while (linear && frames.size() * records_per_frame < records) {
        frames.push_back(read_frame(in));
    }

    Words x = read_residuals(in, read_sequence(in, records, inner), w);
    if (linear) {
        inner.used.insert("linear");
        if (frames.size() > 1) {
            inner.used.insert("several-frames");
        }
        add_linear_predictions(x, frames, w);
    }
    for (const std::size_t d : distances) {
        for (std::size_t i = d; i < records; ++i) {
            x[i] += x[i - d];
        }
    }
    if (relative) {
        inner.used.insert("relative");
        for (std::size_t i = 0; i < records; ++i) {
            x[i] += before[i];
        }
    }
    return x;
}

} // namespace

Bytes read_predicted(Reader& in, std::size_t size, const Context& inner) {
    const auto [w, highest_first] = read_word_form(in, inner.used);
    const std::uint64_t channels = in.varint();
    must(channels >= 1 && channels <= 256 / w, "a record must be 1 to 256 bytes");
    const std::size_t record_size = w * static_cast<std::size_t>(channels);
    must(size % record_size == 0, "a record must divide the block's size");
    const std::size_t records = size / record_size;

    Bytes out(size);
    Words x;
    for (std::size_t channel = 0; channel < channels; ++channel) {
        x = read_channel(in, records, w, x, inner);
        for (std::size_t i = 0; i < records; ++i) {
            for (unsigned byte = 0; byte < w; ++byte) {
                const unsigned place = highest_first ? w - 1 - byte : byte;
                out[i * record_size + channel * w + place] =
                    static_cast<std::uint8_t>(x[i] >> (8 * byte));
            }
        }
    }
    return out;
}

} // namespace huff::reference
