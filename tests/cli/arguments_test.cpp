// Arguments that a parser could misread.
#include "cli/support/samples.hpp"
#include "cli/support/sandbox.hpp"
#include "support/catch.hpp"

#include <huff/huff.hpp>

using namespace huff::test;

namespace {

std::string packed_by_library(const std::string& data, const huff::Options& options) {
    std::string packed(huff::compress_bound(data.size()), '\0');
    packed.resize(huff::compress(std::as_bytes(std::span(data)),
                                 std::as_writable_bytes(std::span(packed)), options));
    return packed;
}

/// Phrases of many lengths that recur, so that a deeper search finds more.
std::string sample_phrases() {
    const std::string words = sample_text(3000);
    const std::string choices = sample_noise(30000);
    std::string text;
    for (std::size_t i = 0; i < choices.size(); i += 2) {
        text += words.substr(static_cast<unsigned char>(choices[i]) * std::size_t{11},
                             3 + static_cast<unsigned char>(choices[i + 1]) % 13);
    }
    return text;
}

} // namespace

TEST_CASE("everything after -- is a name, in every command") {
    const Sandbox box;
    for (const char* const name : {"in", "-x", "--", "--help"}) {
        box.write(name, name);
    }
    const Result result = box.shell(R"(
        huff c -m in -- -x -- --help
        huff t in.huff -- -x.huff --.huff
        huff info in.huff -- -x.huff | grep -c huff
        huff d -c in.huff -- -x.huff --help.huff
        huff -dc in.huff -- --.huff
        huff a t.huff in -- -x --
        huff x t.huff -C out in -- -x
        cp t.huff ./-t; huff l -- -t | grep -c .
        huff explain --json -- -x | grep -c '"bytes":2,')");
    CHECK(result.quiet_success());
    CHECK(result.out == "2\nin-x--helpin--3\n1\n");
    CHECK(box.files("out") == Strings{"-x", "in"});
}

TEST_CASE("an empty value never swallows the next argument") {
    const Sandbox box;
    box.write("a", "1");
    box.write("b", "2");
    CHECK(box.shell("huff a e.huff --exclude= a b; huff l e.huff | grep -c .").out == "2\n");
    CHECK(box.huff({"c", "--output-dir=", "a", "b"}).failed(2, "empty"));
    CHECK(box.huff({"c", "--output=", "a"}).failed(2, "empty"));
    CHECK(box.huff({"c", "--threads=", "2"}).failed(2, "'' is not a number"));
    CHECK(box.huff({"c", "--rm=", "a"}).failed(2, "takes no value"));
    CHECK(contains(box.huff({"explain", "--text=", "--json"}).out, R"("bytes":0,)"));
    CHECK(box.files() == Strings{"a", "b", "e.huff"});
}

TEST_CASE("an unknown option never becomes another option or a name") {
    const Sandbox box;
    box.prepare("echo data > in; huff c in packed");
    for (const Strings& arguments : {Strings{"c", "-k-rm", "in"},
                                     {"c", "-f-", "in"},
                                     {"d", "packed", "-9"},
                                     {"d", "packed", "-f9"},
                                     {"c", "in", "-!"},
                                     {"c", "in", "---"},
                                     {"--number", "9", "in"}}) {
        CAPTURE(arguments);
        CHECK(box.huff(arguments).status == 2);
    }
    CHECK(box.files() == Strings{"in", "packed"});
    box.prepare("mv packed ./-5.huff");
    CHECK(box.huff({"d", "-c", "-5.huff"}).out == "data\n");
}

TEST_CASE("the value of an option is taken as it is") {
    const Sandbox box;
    box.write("in", "data");
    for (const char* const name : {"--", "-19", "--x=", "[a,b]", "{}", "%%", "d"}) {
        CAPTURE(name);
        CHECK(box.huff({"-o", name, "in"}).quiet_success());
        CHECK(box.exists(name));
    }
}

TEST_CASE("each level, --no-matches and --stride reach the library") {
    const Sandbox box;
    const std::string data = sample_phrases();
    box.write("in", data);
    for (int level = 1; level <= 9; ++level) {
        CAPTURE(level);
        const std::string option = "-" + std::to_string(level);
        const std::string expected = packed_by_library(data, {.level = huff::Level{level}});
        CHECK((box.huff({"c", option, "-c", "in"}).out == expected));
        CHECK((box.huff({option}, data).out == expected));
    }
    CHECK((box.huff({"--no-matches"}, data).out == packed_by_library(data, {.matches = false})));
    CHECK((box.huff({"--stride", std::to_string(huff::max_stride)}, data).out ==
           packed_by_library(data, {.stride = huff::max_stride})));
    CHECK(box.shell("for options in -1 -6 -19 --no-matches; do\n"
                    "  cmp <(huff a $options - in) <(huff a - in | huff -d | huff $options)\n"
                    "done")
              .quiet_success());
}

TEST_CASE("a level above 9 means 9, also in a bundle") {
    const Sandbox box;
    box.write("in", sample_phrases());
    const std::string best = box.huff({"-9c", "in"}).out;
    REQUIRE((best != box.huff({"-9", "-1c", "in"}).out));
    for (const char* const bundle : {"-10c", "-11c", "-c19", "-k21cT1", "-c99999999999999999991"}) {
        CAPTURE(bundle);
        CHECK((box.huff({bundle, "in"}).out == best));
    }
    // Before there were such levels, -90 stood for -9 -0.
    for (const std::string& list : {std::string("in\n"), std::string("in\0", 3)}) {
        CHECK((box.huff({"c", "-c90", "--files-from", "-"}, list).out == best));
    }
}
