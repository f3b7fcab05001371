// What huff advises after a slip of the hand.
#include "cli/support/sandbox.hpp"
#include "support/catch.hpp"

using namespace huff::test;

TEST_CASE("-f is advised only over what looks like an earlier output") {
    const Sandbox box;
    box.prepare("echo a > a.log; echo b > b.log; echo c > 'c d'; huff a.log b.log\n"
                "huff a logs.tar.huff a.log; cp a.log.huff older; touch empty; cksum ./* > .sums");
    const std::vector<std::pair<Strings, std::string>> slips{
        {{"c", "a.log", "b.log"}, "b.log: already exists, and is the output here"},
        {{"c", "a.log", "b.log"}, "'huff c -m a.log b.log'"},
        {{"c", "a.log", "c d"}, "'huff c -m a.log \"c d\"'"},
        {{"c", "a.log.huff", "a.log"}, "'huff c a.log a.log.huff'"},
        {{"c", "a.log.huff", "b.log.huff"}, "'huff c -m a.log.huff b.log.huff'"},
        {{"c", "b.log", "logs.tar.huff"}, "is the output here"},
        {{"d", "a.log.huff", "b.log.huff"}, "'huff d -m a.log.huff b.log.huff'"},
        {{"d", "a.log", "older"}, "'huff d older a.log'"},
        {{"a.log", "-o", "b.log"}, "name another output"},
        {{"c", "-", "b.log"}, "name another output"},
    };
    for (const auto& slip : slips) {
        CAPTURE(slip.first);
        const Result result = box.huff(slip.first);
        CHECK(result.failed(1, slip.second));
        CHECK_FALSE(contains(result.err, "-f"));
    }
    for (const Strings& repeat : {Strings{"c", "a.log", "older"},
                                  {"c", "a.log", "empty"},
                                  {"c", "-", "older"},
                                  {"d", "older", "a.log"}}) {
        CAPTURE(repeat);
        CHECK(box.huff(repeat).failed(1, "use -f"));
    }
    CHECK(box.shell("cksum ./* | cmp - .sums").quiet_success());

    CHECK(box.huff({"c", "-f", "a.log", "b.log"}).quiet_success());
    CHECK(box.huff({"-dc", "b.log"}).out == "a\n");
}

TEST_CASE("a dead end names the way forward") {
    const Sandbox box;
    box.write("dir/in", "data");
    CHECK(box.huff({"c", "dir/in", "dir/"}).failed(1, "--output-dir dir/"));
    CHECK(box.huff({"c", "-f", "dir/in", "dir"}).failed(1, "--output-dir dir"));
    CHECK(box.huff({"dir/in", "-o", "new/"}).failed(1, "--output-dir new/"));
    CHECK(box.huff({"c", "new.tar.huff", "dir"}).failed(1, "'huff a new.tar.huff dir'"));
    CHECK(box.huff({"c", "dir", "dir/in"}).failed(1, "'huff a' to make one archive"));
    CHECK(box.files() == Strings{"dir/in"});
}

TEST_CASE("--rm warns if other hard links keep the data") {
    const Sandbox box;
    box.prepare("echo data > in; ln in twin");
    CHECK(box.huff({"--rm", "in"}).failed(0, "in: removed, but no space is freed"));
    CHECK(box.huff({"--rm", "twin"}).quiet_success());
    CHECK(box.files() == Strings{"in.huff", "twin.huff"});
}
