// huff d --salvage on a medium that cannot be read in places.
#include "cli/faults/inject.hpp"
#include "cli/support/samples.hpp"
#include "support/catch.hpp"

#include <cerrno>

using namespace huff::test;

TEST_CASE("salvage counts a bad sector as lost, and goes on") {
    const Sandbox box;
    std::string data = sample_text(3 * mebibyte);
    const std::string packed = box.huff({"c"}, data).out;
    box.write("in", packed);
    const auto salvage = [&](const std::string& rules) {
        return run_with({rules}, box, {"d", "-f", "--salvage", "in", "out"}).result;
    };
    const auto bad_sector_at = [](std::size_t offset) {
        return "pread:0:sector=" + std::to_string(offset / 512);
    };

    CHECK(salvage(fail_at("pread", always, EIO)).failed(1, "nothing can be salvaged: cannot read"));
    CHECK_FALSE(box.exists("out"));

    // The last byte is read first, to check the file's size.
    CHECK(salvage(bad_sector_at(packed.size() - 1)).failed(1, "of the compressed file"));
    CHECK(box.read("out").starts_with(data.substr(0, 2 * mebibyte)));

    const Result result = salvage(bad_sector_at(packed.size() / 2));
    CHECK(result.failed(1, "in: cannot read 512 bytes at offset"));
    CHECK(result.failed(1, "in: lost 1048576 bytes at offset 1048576"));
    CHECK(box.holds("out", data.replace(mebibyte, mebibyte, mebibyte, '\0')));
}
