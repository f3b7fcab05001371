// Help, version, wrong usage, and what is printed when.
#include "cli/support/samples.hpp"
#include "cli/support/sandbox.hpp"
#include "support/catch.hpp"

#include <huff/huff.hpp>

#include <algorithm>
#include <array>
#include <sstream>

using namespace huff::test;

TEST_CASE("help has examples and fits 80 columns") {
    const Strings arguments =
        GENERATE(Strings{"--help"}, Strings{"c", "-h"}, Strings{"-h", "d"}, Strings{"t", "--help"},
                 Strings{"info", "--help"}, Strings{"a", "-h"}, Strings{"l", "-h"},
                 Strings{"x", "-h"}, Strings{"explain", "-h"});
    const Result result = Sandbox().huff(arguments);
    CHECK(result.quiet_success());
    CHECK(contains(result.out, "Examples:\n  huff "));
    std::istringstream lines(result.out);
    for (std::string line; std::getline(lines, line);) {
        CAPTURE(line);
        CHECK(line.size() <= 80);
    }
}

TEST_CASE("help shows the everyday options first") {
    const auto [command, everyday, rare] =
        GENERATE(table<std::string, std::string, std::string>({{"-z", "--max ", "--stride"},
                                                               {"c", "--max ", "--files-from"},
                                                               {"d", "--rm", "--dereference"},
                                                               {"a", "--update", "--files-from"},
                                                               {"l", "--compare", "--occurrence"},
                                                               {"x", "--force", "--occurrence"}}));
    const std::string help = Sandbox().huff({command, "--help"}).out;
    CAPTURE(help);
    const std::array places{help.find("Everyday options:"), help.find(everyday),
                            help.find("Other options:"), help.find(rare), help.find("Examples:")};
    CHECK(std::ranges::is_sorted(places));
    CHECK(places.back() != std::string::npos);
}

TEST_CASE("-V names the version and the kernels") {
    const Sandbox box;
    const std::string version = "huff " + std::string(huff::version());
    const std::string kernels(is_emulated_by("qemu-aarch64") ? "neon" : huff::kernel_name());
    CHECK(box.huff({"-V"}).out == version + " (" + kernels + " kernels)\n");
    CHECK(box.shell("HUFF_KERNELS=portable huff c --version").out ==
          version + " (portable kernels)\n");
}

TEST_CASE("help and version are commands too") {
    const Sandbox box;
    CHECK(box.huff({"help"}).out == box.huff({"--help"}).out);
    CHECK(contains(box.huff({"help", "x"}).out, "--privileged"));
    CHECK(box.huff({"version"}).out.starts_with("huff " + std::string(huff::version())));
}

TEST_CASE("wrong usage exits with 2, says what to do, and touches nothing") {
    const Sandbox box;
    box.write("in", "data");
    const std::vector<std::pair<Strings, std::string>> cases{
        {{"c", "in", "b", "c"}, "use -m"},
        {{"d", "in", "b", "c"}, "use -m"},
        {{"compres", "in"}, "did you mean 'huff compress'?"},
        {{"uncompress"}, "did you mean 'huff decompress'?"},
        {{"dec"}, "did you mean 'huff decompress'?"},
        {{"INFO"}, "did you mean 'huff info'?"},
        {{"tset"}, "did you mean 'huff test'?"},
        {{"frobnicate"}, "'huff --help' lists them"},
        {{"-d", "in.huff"}, "no such file exists"},
        {{"xf", "in"}, "did you mean 'huff x ARCHIVE'?"},
        {{"czvf", "in.tar.huff", "in"}, "did you mean 'huff a ARCHIVE PATH...'?"},
        {{"help", "extrac"}, "did you mean 'huff extract'?"},
        {{"c", "new.tar.huff", "in", "b"}, "run 'huff a new.tar.huff in ...'"},
        {{"x", "in", "-C", "a", "-C", "b"}, "-C can be given only once; name a folder"},
        {{"c", "in", "b", "-o", "c"}, "-o names the output of one input"},
        {{"-r", ".", "-o", "c"}, "-o names the output of one input"},
        {{"c", "in", "-o", "b", "-o", "c"}, "only once"},
        {{"-c", "-o", "b", "in"}, "leave one out"},
        {{"-t", "-o", "b", "in"}, "write no file"},
        {{"--salvage", "in"}, "for decompressing"},
        {{"--json", "in"}, "add -l"},
        {{"-d", "--range", "0:1", "in", "out"}, "one file at a time"},
        {{"c", "--nonsense", "in"}, "--nonsense"},
        {{"c", "--range", "0:1", "in"}, "see 'huff c --help'"},
        {{"c", "in", "-T"}, "--threads"},
        {{"c", "-T", "-1", "in"}, "not a number from 0 to"},
        {{"c", "-T", "two", "in"}, "not a number from 0 to"},
        {{"c", "--stride", "257", "in"},
         "not a number from 0 to " + std::to_string(huff::max_stride)},
        {{"c", "-m"}, "no file is named"},
        {{"c", "-0", "in"}, "--files-from"},
        {{"c", "-m", "in", "-"}, "standard input"},
        {{"t", "--files-from", "-", "-"}, "only once"},
        {{"c", "-c", "--output-dir", "out", "in"}, "leave one out"},
        {{"c", "--output-dir", "", "in"}, "empty"},
        {{"d", "--max-output", "1.5G", "in"}, "not a size"},
        {{"d", "--max-output", "-1", "in"}, "not a size"},
        {{"d", "--max-output", "1X", "in"}, "not a size"},
        {{"d", "--max-output", "16777216T", "in"}, "too large"},
        {{"d", "--max-output", "18446744073709551616", "in"}, "too large"},
        {{"d", "--range", "5", "in", "out"}, "OFFSET:LENGTH"},
        {{"d", "--range", ":5", "in", "out"}, "not a size"},
        {{"d", "--range", "0:1", "in"}, "needs an output name"},
        {{"d", "--range", "0:1", "--rm", "in", "out"}, "leave out --rm"},
        {{"d", "--salvage", "--rm", "in", "out"}, "leave out --rm"},
        {{"d", "--salvage", "-m", "in", "in"}, "one file at a time"},
        {{"d", "--salvage", "--range", "0:1", "in", "out"}, "leave out --range"},
    };
    for (const auto& wrong : cases) {
        CAPTURE(wrong.first, wrong.second);
        const Result result = box.huff(wrong.first);
        CHECK(result.failed(2, wrong.second));
        CHECK(result.out.empty());
    }
    CHECK(box.files() == Strings{"in"});
}

TEST_CASE("compressed data stays off a terminal unless forced") {
    const Sandbox box;
    box.write("in", "some text");
    for (const char* const script :
         {"huff c -c in", "huff < in",
          is_under_wine() ? "huff c in CONOUT$" : "huff c in /dev/stdout"}) {
        const Result result = box.terminal(script);
        CHECK(result.status == 1);
        CHECK(contains(result.out, "not written to a terminal"));
    }
    CHECK(box.terminal("huff c -cf in").status == 0);
    CHECK(box.terminal("huff -f < in").status == 0);
    // Wine's console adds escape sequences of its own.
    const std::string shown = box.terminal("huff c in; huff d -cq in.huff").out;
    CHECK((is_under_wine() ? contains(shown, "some text") : shown == "some text"));

    for (const char* const script : {"huff -d", "huff t", "huff info"}) {
        const Result result = box.terminal(script);
        CHECK(result.status == 1);
        CHECK(contains(result.out, "not read from a terminal"));
    }
}

TEST_CASE("bare huff on a terminal shows the help") {
    const Result result = Sandbox().terminal("huff > out");
    CHECK(result.status == 2);
    CHECK(contains(result.out, "Examples:"));
}

TEST_CASE("-v reports on standard error, and the last of -q and -v wins") {
    const Sandbox box;
    box.write("a", sample_text(2048));
    box.write("b", "");
    const Result one = box.huff({"c", "-qv", "a"});
    CHECK(one.out.empty());
    CHECK(one.err.starts_with("a: 2.0 KiB -> 1."));
    CHECK(box.huff({"c", "-vq", "b"}).quiet_success());

    const Result many = box.huff({"t", "-v", "a.huff", "b.huff", "absent"});
    CHECK(many.failed(1, "a.huff: OK"));
    CHECK(many.failed(1, "b.huff: OK"));
    CHECK(many.failed(1, "2 files (1 more failed): "));
    CHECK(box.huff({"t", "-q", "absent"}).failed(1, "absent"));
}
