// Predictions are found from the bytes alone, and are undone exactly by every kernel set.
#include "support/catch.hpp"
#include "support/codec.hpp"
#include "support/kernel_scope.hpp"

#include "transforms/decoder.hpp"
#include "transforms/predicted/format.hpp"

using namespace huff;
using namespace huff::test;

namespace {

/// The content of a predicted block, with its sequences written as they are.
std::vector<std::uint8_t> content_for(const detail::PredictedFormat& format, const Data& records) {
    std::vector<std::uint8_t> content(2 * records.size() + 4000);
    detail::ByteWriter out(content);
    detail::Buffer<> scratch;
    detail::write_predicted(format, true, detail::as_uint8(records), scratch, out,
                            [&out](detail::Bytes part) { out.bytes(part); });
    REQUIRE(!out.overflowed());
    return {out.written().begin(), out.written().end()};
}

Data restored(const std::vector<std::uint8_t>& content, std::size_t size) {
    Data records(size);
    detail::ByteReader in(content);
    detail::DecodeScratch scratch;
    detail::Buffer<> work;
    detail::read_predicted({in, detail::as_writable_uint8(records), 0, detail::newest_version,
                            scratch, work, [&in](detail::MutableBytes part) {
                                detail::copy_bytes(in.take(part.size()), part.data());
                            }});
    REQUIRE(in.rest().empty());
    return records;
}

std::size_t permille(const Data& original, const Options& options = {}) {
    const Data packed = pack(original, options);
    REQUIRE(same(unpack(packed, original.size()), original));
    return packed.size() * 1000 / original.size();
}

} // namespace

TEST_CASE("every word form and predictor agrees between kernel sets, and is undone") {
    Random random(1);
    for (unsigned round = 0; round < 200; ++round) {
        const std::size_t word_size = detail::word_sizes[round % detail::word_sizes.size()];
        detail::PredictedFormat format{word_size, word_size > 1 && random.below(2) == 0, {}};
        for (std::size_t left = 1 + random.below(round % 7 == 0 ? max_stride / word_size : 3);
             left > 0; --left) {
            detail::Predictor& predictor = format.channels.emplace_back();
            predictor.relative = format.channels.size() > 1 && random.below(2) == 0;
            for (std::uint32_t& distance : std::span(predictor.distances).first(random.below(4))) {
                distance =
                    static_cast<std::uint32_t>(random.below(2) == 0 ? 1 : 1 + random.below(60));
            }
        }
        const std::size_t size =
            format.stride() * (1 + random.below(format.channels.size() == 2 ? 9000 : 200));
        const Data records =
            slice(round % 2 == 0 ? uniform(size) : sound(size, word_size, format.big_endian), 0);
        CAPTURE(round, word_size, size);
        const auto expected = content_for(format, records);
        for (const detail::Kernels& set : detail::usable_kernels()) {
            const KernelScope scope(set);
            REQUIRE(
                (content_for(format, records) == expected && restored(expected, size) == records));
        }
    }
}

TEST_CASE("sound is found in any word size and byte order, behind any header") {
    for (const std::size_t width : {2U, 3U, 4U}) {
        const std::size_t usual = permille(sound(120'000, width));
        for (const bool big_endian : {false, true}) {
            for (const std::size_t lead : {0U, 1U, 2U, 3U, 5U}) {
                CAPTURE(width, big_endian, lead, usual);
                const Data original =
                    joined({uniform(44 + lead), sound(120'000, width, big_endian)});
                CHECK(blocks_of_kind(pack(original), "predicted") > 0);
                CHECK(permille(original) <= usual * 103 / 100);
            }
        }
    }
}

TEST_CASE("from level 6, tones get a linear prediction") {
    for (const std::size_t width : {2U, 3U}) {
        CAPTURE(width);
        const Data tones = sound(120'000, width);
        CHECK(permille(tones, {Level{6}}) < permille(tones, {Level{5}}) * 95 / 100);
        CHECK(permille(tones, {Level{9}}) < permille(tones, {Level{5}}) * 95 / 100);
    }
}

TEST_CASE("rows are found up to 64 KiB, and colours follow each other") {
    // A pixel takes about 4 bits from its left neighbour alone.
    for (const std::size_t width : {100U, 1001U, 9000U, 65'536U}) {
        CAPTURE(width);
        CHECK(permille(picture(mib / 2 + 8 * width, width)) < 200);
    }
    CHECK(permille(picture(400'000, 700, 3)) < 80);
}

TEST_CASE("64-bit counters with even steps are predicted") {
    const Data original = counters(160'000);
    CHECK(blocks_of_kind(pack(original), "predicted") > 0);
    CHECK(permille(original) < 180); // A change of step takes 11 bits.
}

TEST_CASE("records of up to 256 bytes are found") {
    for (const unsigned stride : {17U, 24U, 100U, 255U, 256U}) {
        CAPTURE(stride);
        const Data original = records(600'000, stride);
        CHECK(permille(original) <= permille(original, {.stride = stride}) * 103 / 100);
        CHECK(permille(original) < permille(original, {.stride = 1}) * 2 / 3);
    }
}
