// huff without a command word, and as unhuff and huffcat.
#include "cli/support/samples.hpp"
#include "cli/support/sandbox.hpp"
#include "support/catch.hpp"

using namespace huff::test;

TEST_CASE("without a command, every path is an input and is kept") {
    const Sandbox box;
    box.write("one", "first");
    box.write("two", "second");
    CHECK(box.huff({"one", "two"}).quiet_success());
    CHECK(box.files() == Strings{"one", "one.huff", "two", "two.huff"});
    CHECK(box.huff({"-dc", "one.huff", "two.huff"}).out == "firstsecond");
    CHECK(box.huff({"-l", "one.huff"}).out == box.huff({"info", "one.huff"}).out);
    CHECK(box.huff({"-d", "one.huff"}).failed(1, "one: already exists; use -f"));

    box.prepare("rm one two");
    CHECK(box.huff({"-dqn", "--rm", "one.huff", "absent.huff", "two.huff"}).failed(1, "absent"));
    CHECK(box.files() == Strings{"one", "two"});
    CHECK(box.holds("two", "second"));
    CHECK(box.huff({"-dzk", "-r", "."}).quiet_success());
    CHECK(box.files() == Strings{"one", "one.huff", "two", "two.huff"});
}

TEST_CASE("-t never writes or removes, wherever -d stands") {
    const Sandbox box;
    box.prepare("echo data | huff > good.huff; head -c 9 good.huff > cut.huff");
    for (const char* const options : {"-t", "-dt", "-td"}) {
        CHECK(box.huff({options, "--rm", "good.huff"}).quiet_success());
        CHECK(box.huff({options, "cut.huff"}).failed(1, "cut.huff"));
    }
    CHECK(box.files() == Strings{"cut.huff", "good.huff"});
}

TEST_CASE("a dash among the paths goes from standard input to standard output") {
    const Sandbox box;
    box.write("in", "file");
    const Result result = box.huff({"-", "in"}, "piped");
    CHECK(box.huff({"-d", "-"}, result.out).out == "piped");
    CHECK(box.huff({"-cd", "in.huff"}).out == "file");
}

TEST_CASE("-o names the output") {
    const Sandbox box;
    box.write("in", "data");
    box.prepare("huff in -o p1; huff c -o p2 in; huff -o c < in; huff -fop3 c in\n"
                "huff -d p1 -o u1; huff d --output=u2 p2; huff -do u3 < c; huff d p3 -o - > u4\n"
                "huff d --range 1:2 p1 -o part");
    for (const char* const name : {"u1", "u2", "u3", "u4"}) {
        CHECK(box.holds(name, "data"));
    }
    CHECK(box.holds("part", "at"));
}

TEST_CASE("a command wins over a file of its name, except after --") {
    const Sandbox box;
    box.write("c", "a file");
    box.write("in", "data");
    CHECK(box.huff({"c", "in"}).quiet_success());
    CHECK(box.files() == Strings{"c", "in", "in.huff"});
    CHECK(box.huff({"--", "c"}).quiet_success());
    CHECK(box.huff({"-dc", "c.huff"}).out == "a file");
}

TEST_CASE("unhuff and huffcat act by their names, and take no command") {
    const Sandbox box;
    box.prepare("for name in unhuff huffcat; do ln -s \"$(command -v huff)\" $name; done\n"
                "echo data | huff | tee a > in.huff");
    CHECK(box.shell("./huffcat a - < in.huff").out == "data\ndata\n");
    CHECK(box.shell("./unhuff -t in.huff").quiet_success());
    CHECK_FALSE(box.exists("in"));
    CHECK(box.shell("./unhuff in.huff").quiet_success());
    CHECK(box.holds("in", "data\n"));
}
