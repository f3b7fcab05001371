// huff d --salvage
#include "cli/support/samples.hpp"
#include "cli/support/sandbox.hpp"
#include "support/catch.hpp"

#include <huff/huff.hpp>

using namespace huff::test;

namespace {

struct Fixture {
    Sandbox box;
    std::string data = sample_text(4 * mebibyte);
    std::string packed = box.huff({"c"}, data).out;

    /// The chunks are alike in size, so this is well inside one.
    [[nodiscard]] std::size_t middle_of_chunk(std::size_t chunk) const {
        return packed.size() * (2 * chunk + 1) / 8;
    }

    Result salvage() const {
        box.write("in.huff", packed);
        return box.huff({"d", "--salvage", "in.huff", "out"});
    }
};

} // namespace

TEST_CASE_METHOD(Fixture, "damaged chunks become zeros, are listed, and take no space") {
    for (const std::size_t chunk : {1U, 3U}) {
        packed[middle_of_chunk(chunk)] ^= 1;
        data.replace(chunk * mebibyte, mebibyte, mebibyte, '\0');
    }
    const Result result = salvage();
    CHECK(result.failed(1, "in.huff: lost 1048576 bytes at offset 1048576"));
    CHECK(result.failed(1, "in.huff: lost 1048576 bytes at offset 3145728"));
    CHECK(result.failed(1, "2097152 bytes recovered"));
    CHECK(box.holds("out", data));
    if (keeps_holes()) {
        CHECK(static_cast<std::size_t>(box.status("out").st_blocks) * 512 < 3 * mebibyte);
    }

    const Result piped = box.shell("mkdir tmp; cat in.huff | TMPDIR=tmp huff d --salvage | cat");
    CHECK(piped.failed(1, "(stdin): lost 1048576 bytes at offset 1048576"));
    CHECK((piped.out == data));
    CHECK(box.files("tmp").empty());
}

TEST_CASE_METHOD(Fixture, "a cut file gives its whole chunks") {
    packed.resize(middle_of_chunk(2));
    CHECK(salvage().failed(1, "lost an unknown amount at offset"));
    const std::string rescued = box.read("out");
    CHECK(rescued.starts_with(data.substr(0, 2 * mebibyte)));
    CHECK(rescued.find_first_not_of('\0', 2 * mebibyte) == std::string::npos);
}

TEST_CASE_METHOD(Fixture, "a damaged header costs no data") {
    packed[0] ^= 1;
    CHECK(salvage().failed(1, "all 4194304 bytes of data were recovered"));
    CHECK(box.holds("out", data));
    CHECK(box.huff({"d", "in.huff"}).failed(1, "--salvage"));
}

TEST_CASE_METHOD(Fixture, "a damaged index costs no data") {
    packed[packed.size() - 8] ^= 1;
    CHECK(salvage().failed(1, "4194304 bytes"));
    CHECK(box.holds("out", data));
}

TEST_CASE_METHOD(Fixture, "bytes after the data are no loss") {
    packed += '\n';
    const Result result = salvage();
    CHECK(result.failed(1, "the data is complete"));
    CHECK(result.failed(1, "the 1 byte after it is not huff's"));
    CHECK_FALSE(contains(result.err, "lost"));
    CHECK(box.holds("out", data));
}

TEST_CASE("a file of a newer format is called that, and not damaged") {
    const Sandbox box;
    std::string packed = box.huff({"c"}, "data").out;
    // The version follows the magic bytes. A newer format's checksum would differ too.
    packed[huff::magic_size] = '\xFF';
    packed[packed.size() / 2 + 1] ^= 1;
    const Result result = box.huff({"d", "--salvage", "-", "out"}, packed);
    CHECK(result.failed(1, "newer huff"));
    CHECK_FALSE(contains(result.err, "nothing can be salvaged"));
    CHECK(box.files().empty());
}

TEST_CASE_METHOD(Fixture, "an intact file is simply restored") {
    CHECK(salvage().quiet_success());
    CHECK(box.holds("out", data));
}

TEST_CASE_METHOD(Fixture, "a file with nothing to salvage gives no output") {
    packed = "something else entirely";
    CHECK(salvage().failed(1, "nothing can be salvaged"));
    CHECK_FALSE(box.exists("out"));
}
