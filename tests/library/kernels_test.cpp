// The vector kernels against the portable ones. The pivot kernels are in payload_test.cpp.
#include "support/catch.hpp"
#include "support/codec.hpp"
#include "support/kernel_scope.hpp"

#include "transforms/planes/format.hpp"
#include "tree/counts.hpp"

#include <cmath>

using namespace huff;
using namespace huff::detail;
using namespace huff::test;

TEST_CASE("planes and filters agree between kernel sets, and are undone, at every stride") {
    Random random(1);
    for (size_t stride = 1; stride <= max_stride; stride += stride < 19 ? 1 : 79) {
        for (size_t count = 1; count < 140; count += 1 + count / 70) {
            CAPTURE(stride, count);
            PlaneFormat format{.stride = stride};
            for (size_t i = 0; i < stride; i += planes_taken_by(format.filters[i])) {
                format.filters[i] = static_cast<Filter>(random.below(i + 1 < stride ? 4 : 2));
            }
            const Data original = slice(uniform(stride * count, 256, count), 0);
            const auto filter_and_restore = [&](const Kernels& set) {
                const KernelScope scope(set);
                std::vector<uint8_t> planes(original.size());
                split_planes(as_uint8(original), stride, planes);
                for (size_t i = 0; i < stride; i += planes_taken_by(format.filters[i])) {
                    std::vector<uint8_t> space(planes_taken_by(format.filters[i]) * count);
                    const Bytes out =
                        apply_filter(format.filters[i], {&planes[i * count], space.size()}, space);
                    std::memmove(&planes[i * count], out.data(), out.size());
                }
                std::vector<uint8_t> filtered = planes;
                Data restored(original.size());
                restore_records(format, planes, as_writable_uint8(restored));
                REQUIRE(same(restored, original));
                return filtered;
            };
            for (const Kernels& set : usable_kernels()) {
                REQUIRE(filter_and_restore(set) == filter_and_restore(portable_kernels));
            }
        }
    }
}

TEST_CASE("the scans find what a plain loop finds") {
    for (const Kernels& set : usable_kernels()) {
        for (size_t size = 1; size < 400; ++size) {
            CAPTURE(set.name, size);
            const Data data = slice(uniform(size, size % 2 == 0 ? 3 : 256, size), 0);
            const Bytes bytes = as_uint8(data);

            std::vector<uint8_t> repeats(size / 8 + overshoot, 0xFF);
            set.mark_repeats(bytes.data(), size, repeats.data());
            std::vector<uint8_t> expected(bytes_for_bits(size));
            for (size_t i = 0; i + 1 < size; ++i) {
                expected[i / 8] |=
                    static_cast<uint8_t>((bytes[i] == bytes[i + 1] ? 1 : 0) << i % 8);
            }
            repeats.resize(expected.size());
            REQUIRE(repeats == expected);

            Histogram counts = count_all(bytes.first(size / 2));
            Histogram raised = counts;
            for (const uint8_t byte : bytes) {
                raised[byte] = std::max(raised[byte], 1U);
            }
            set.mark_present(bytes.data(), size, counts.data());
            REQUIRE(counts == raised);
        }
    }
}

TEST_CASE("every kernel set marks the members of a set as a plain loop does") {
    Random random(1);
    for (size_t size = 0; size < 300; ++size) {
        const Data data = slice(uniform(size, 256, size), 0);
        const Bytes bytes = as_uint8(data);
        ByteSet members;
        std::array<bool, 256> is_member{};
        for (size_t i = random.below(100); i > 0; --i) {
            const auto member = static_cast<uint8_t>(random.below(128));
            members.add(member);
            is_member[member] = true;
        }
        std::vector<uint64_t> expected((size + 63) / 64);
        for (size_t i = 0; i < size; ++i) {
            expected[i / 64] |= uint64_t{is_member[bytes[i]] ? 1U : 0U} << i % 64;
        }
        for (const Kernels& set : usable_kernels()) {
            CAPTURE(size, set.name);
            std::vector<uint64_t> marks(expected.size(), UINT64_MAX);
            set.mark_members(bytes.data(), size, members, marks.data());
            REQUIRE(marks == expected);
        }
    }
}

TEST_CASE("the fixed-point logarithm is as close as it says") {
    double worst = 0;
    for (uint32_t count = 1; count < 1U << 24; count += 1 + count / 1000) {
        worst = std::max(worst, std::abs(fixed_log2(count) / 32768.0 - std::log2(count)));
    }
    CHECK(worst < 0.0002);
}
