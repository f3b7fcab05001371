// `huff a -f` of a folder whose files come and go meanwhile.
#include "cli/faults/inject.hpp"
#include "support/catch.hpp"

using namespace huff::test;

namespace {

void make_live_folder(const Sandbox& box) {
    box.prepare("rm -rf d t.huff*; mkdir -p d/m-folder; echo older > t.huff; cd d\n"
                "echo data | tee a m-file m-folder/inside > z; ln -s a m-link");
}

} // namespace

TEST_CASE("what vanishes or is replaced at any moment does not keep the archive stale") {
    const std::string change =
        GENERATE("rm -r d/m-*", "rm -r d/m-*; ln -s a d/m-file; echo now > d/m-folder",
                 "rm d/m-file; mkfifo d/m-file");
    const Sandbox box;
    make_live_folder(box);
    const Strings pack{"a", "-f", "t.huff", "d"};
    const int opens = run_with({}, box, pack).count("open");
    int reports = 0;
    constexpr int opens_after_first_file = 5;
    for (int nth = opens - opens_after_first_file; nth <= opens; ++nth) {
        make_live_folder(box);
        const Result result =
            run_with({"open:" + std::to_string(nth) + ":run", change}, box, pack).result;
        CAPTURE(change, nth, result);
        reports += result.failed(1, "vanished before it could be read") ? 1 : 0;
        CHECK_FALSE(box.exists("t.huff.incomplete"));
        CHECK(box.huff({"x", "-O", "t.huff", "d/z"}).out == "data\n");
    }
    CHECK(reports > 0);
}

TEST_CASE("a named path that vanishes, or a link that leads nowhere, spares the older archive") {
    const Sandbox box;
    make_live_folder(box);
    const Strings pack{"a", "-f", "t.huff", "d", "d/z"};
    const std::string at_last_file =
        "open:" + std::to_string(run_with({}, box, pack).count("open")) + ":run";
    const auto [change, arguments] = GENERATE_COPY(
        table<std::string, Strings>({{"rm d/z", pack}, {"rm -r d", {"a", "-f", "t.huff", "d"}}}));
    make_live_folder(box);
    CHECK(run_with({at_last_file, change}, box, arguments).result.failed(1, "not replaced"));
    CHECK(box.holds("t.huff", "older\n"));

    make_live_folder(box);
    CHECK(box.shell("ln -s nowhere d/dangling; huff a -f --dereference t.huff d")
              .failed(1, "not replaced"));
}

TEST_CASE("--ignore-changed makes a change a warning, but not the loss of a whole named folder") {
    const auto [call, change, status, message] =
        GENERATE(table<std::string, std::string, int, std::string>(
            {{"open", "rm d/z", 0, "warning: d/z: vanished"},
             {"pread", "echo more >> d/z", 0, "warning: d/z: changed"},
             {"pread", ": > d/z", 0, "warning: d/z: shrank"},
             {"open", "rm -r d", 1, "not replaced"}}));
    CAPTURE(change);
    const Sandbox box;
    make_live_folder(box);
    const Strings pack{"a", "-f", "--ignore-changed", "t.huff", "d"};
    const std::string at_last_file =
        call + ':' + std::to_string(run_with({}, box, pack).count(call)) + ":run";
    make_live_folder(box);
    CHECK(run_with({at_last_file, change}, box, pack).result.failed(status, message));
    CHECK(box.holds("t.huff", "older\n") == (status != 0));
}
