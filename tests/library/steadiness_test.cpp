// A small change to the input makes only a small change to the size.
#include "support/catch.hpp"
#include "support/codec.hpp"

using namespace huff;
using namespace huff::test;

namespace {

double share(const Data& original, const Options& options = {}) {
    return static_cast<double>(pack(original, options).size()) /
           static_cast<double>(original.size());
}

Data rotated(Data data, std::size_t distance) {
    std::rotate(data.begin(), data.begin() + static_cast<std::ptrdiff_t>(distance), data.end());
    return data;
}

} // namespace

TEST_CASE("zeros at the same place in every page do not hide the samples around them") {
    Data pages = samples(mib / 2);
    for (std::size_t page = 0; page < pages.size(); page += 8192) {
        std::fill_n(&pages[page + 3584], 1024, std::byte{0});
    }
    for (const Level level : {Level::normal, Level::best}) {
        const double usual = share(rotated(pages, 2048), {level});
        CHECK(usual < 0.36);
        for (const std::size_t distance : {0U, 511U, 3584U, 4096U, 7000U}) {
            CAPTURE(level, distance);
            CHECK(std::abs(share(rotated(pages, distance), {level}) - usual) < 0.05 * usual);
        }
    }
}

TEST_CASE("no record size defeats the sampled counts") {
    const Data noise = uniform(mib / 2);
    for (const std::size_t size : {127U, 128U, 254U, 255U, 256U, 257U, 510U, 512U, 765U}) {
        CAPTURE(size);
        Data padded(noise.size(), std::byte{' '});
        for (std::size_t i = 0; i < padded.size(); ++i) {
            padded[i] = i % size < 32 ? noise[i] : padded[i];
        }
        // A bit for each byte, and eight more for each of the noise.
        CHECK(share(padded, {Level::fast}) < 1.05 * (0.125 + 32.0 / static_cast<double>(size)));
    }
}

TEST_CASE("stray letters, headings and CRLF line ends cost DNA under a hundredth") {
    const Data clean = dna(1'000'000);
    const double usual = share(clean);
    Data stray = clean;
    stray[345'678] = std::byte{'N'};
    CHECK(share(stray) < 1.01 * usual);

    const Data heading =
        from_text(">gi|110640213|ref|NC_008253.1| Another chromosome, complete genome\n");
    CHECK(share(joined({heading, slice(clean, 0, 61 * 7000), heading, slice(clean, 61 * 7000)})) <
          1.01 * usual);

    Data crlf;
    for (const std::byte byte : clean) {
        if (byte == std::byte{'\n'}) {
            crlf.push_back(std::byte{'\r'});
        }
        crlf.push_back(byte);
    }
    CHECK(share(crlf) < 1.01 * usual);
}

TEST_CASE("short sound has no cliff") {
    const double usual = share(samples(20'000));
    for (std::size_t size = 2000; size < 9000; size += 258) {
        CAPTURE(size);
        CHECK(share(samples(size)) < 1.15 * usual);
    }
}

TEST_CASE("a shift, a short header or one changed byte moves the size by little") {
    constexpr std::size_t size = 300'000;
    const std::array kinds{skewed(size),
                           prose(size),
                           runs(size),
                           dna(size),
                           samples(size, 2),
                           weights(size, 2),
                           weights(size, 4),
                           records(size, 12),
                           records(size, 40),
                           picture(size, 640),
                           picture(size, 300, 3),
                           sound(size),
                           sound(size, 3, true),
                           counters(size)};
    Random random(1);
    for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
        const Data& original = kinds[kind];
        const std::size_t usual = pack(original).size();
        for (unsigned round = 0; round < 3; ++round) {
            Data changed = original;
            changed[random.below(size)] ^= static_cast<std::byte>(1 + random.below(255));
            const std::size_t shift = 1 + random.below(100);
            const std::array variants{changed, slice(original, shift),
                                      joined({prose(shift), original})};
            for (std::size_t variant = 0; variant < variants.size(); ++variant) {
                const std::size_t now = pack(variants[variant]).size();
                CAPTURE(kind, variant, shift, usual, now);
                CHECK(std::max(now, usual) - std::min(now, usual) < usual * 3 / 100 + 300);
            }
        }
    }
}
