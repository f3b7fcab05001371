// `huff a --append` beside other appends, without locks, and on a failing disk.
#include "cli/faults/inject.hpp"
#include "cli/support/samples.hpp"
#include "support/catch.hpp"

#include <cerrno>

using namespace huff::test;

TEST_CASE("an append waits for the one before it and says so, with either kind of lock") {
    const std::string locks = GENERATE("", "flock:0:ranges ");
    const Sandbox box;
    box.prepare("mkdir d; echo 1 > d/1; echo 2 > d/2; echo 3 > 3; huff a d/t.huff d/1; rm d/1");
    // The first append stops just before it commits, until the second is waiting or has finished.
    const std::string second =
        "(LD_PRELOAD=" HUFF_FAULT_SHIM " FAULT_LOG= FAULTS='" + locks +
        "' huff a --append d/t.huff 3; echo $? > status) 2> said &\n"
        "timeout 20 sh -c 'until test -s said -o -s status; do sleep 0.01; done'";
    CHECK(run_with({locks + "fsync:1:run", second}, box, {"a", "--append", "d/t.huff", "d"})
              .result.failed(0, "is the archive itself"));
    box.prepare("timeout 20 sh -c 'until test -s status; do sleep 0.01; done'");
    CHECK(box.read("status") == "0\n");
    CHECK(contains(box.read("said"), "d/t.huff: waiting for another program"));
    CHECK(box.huff({"x", "-O", "d/t.huff"}).out == "1\n2\n3\n");
}

TEST_CASE("an archive that is moved away while an append waits for it is started anew") {
    const Sandbox box;
    box.prepare("echo 1 > 1; echo 2 > 2; huff a t.huff 1");
    CHECK(run_with({"flock:1:run", "mv t.huff old.huff"}, box, {"a", "--append", "t.huff", "2"})
              .result.quiet_success());
    CHECK(box.shell("huff x -O t.huff; huff x -O old.huff").out == "2\n1\n");
}

TEST_CASE("where there are no locks, nothing is appended") {
    const int error = GENERATE(ENOLCK, ENOSYS, ENOTSUP, EBADF);
    const Sandbox box;
    box.prepare("echo 1 > 1; huff a t.huff 1");
    const std::string before = box.read("t.huff");
    CHECK(run_with({fail_at("flock", always, error)}, box, {"a", "--append", "t.huff", "1"})
              .result.failed(1, "t.huff: cannot lock it"));
    CHECK(box.holds("t.huff", before));
}

TEST_CASE("an append that loses the race to create the archive adds to the winner's") {
    const std::string file_system = GENERATE(std::string(), without_unnamed_files());
    const Sandbox box;
    box.prepare("echo 1 > 1; echo 2 > 2");
    const Trace trace = run_with({file_system + "write:1:run", "huff a --append t.huff 1"}, box,
                                 {"a", "--append", "t.huff", "2"});
    CHECK(trace.result.failed(0, "created it meanwhile"));
    CHECK(box.huff({"x", "-O", "t.huff"}).out == "1\n2\n");
    CHECK(box.files() == Strings{"1", "2", "t.huff"});
}

TEST_CASE("the append that creates the archive waits for the disk too") {
    const Sandbox box;
    box.write("1", "1");
    CHECK(run_with({}, box, {"a", "--append", "t.huff", "1"}).count("fsync") == 2);
}

TEST_CASE("a file that fails half-way hides no earlier version, and is stored the next night") {
    const bool ignores = GENERATE(false, true);
    const Sandbox box;
    box.write("d/failing", "good");
    box.prepare("huff a t.huff d");
    const std::string newer = sample_text(mebibyte);
    box.write("d/failing", newer);
    box.write("d/other", "other");
    Strings update{"a", "--update", "t.huff", "d"};
    if (ignores) {
        update.emplace_back("--ignore-failed-read");
    }
    // The archive is too short to have this sector.
    const Result result = run_with({"pread:0:sector=1000"}, box, update).result;
    CHECK(result.failed(ignores ? 0 : 1, "d/failing: not added"));
    CHECK(box.shell("huff x t.huff -C out; cat out/d/*").out == "goodother");

    CHECK(box.huff(update).quiet_success());
    CHECK(box.huff({"x", "-f", "t.huff", "-C", "out"}).quiet_success());
    CHECK(box.holds("out/d/failing", newer));
}

TEST_CASE("a file that shrinks half-way hides no earlier version, and is stored the next night") {
    const bool ignores = GENERATE(false, true);
    const Sandbox box;
    box.write("d/z", "good");
    box.prepare("huff a t.huff d; cp t.huff first.huff");
    box.write("d/other", "other");
    box.write("d/z", sample_text(mebibyte));
    Strings update{"a", "-T1", "--update", "t.huff", "d"};
    if (ignores) {
        update.emplace_back("--ignore-changed");
    }
    // The file takes eight reads, and only a few follow it.
    const int half_way = run_with({}, box, update).count("pread") - 4;
    box.prepare("cp first.huff t.huff");
    const Result result =
        run_with({"pread:" + std::to_string(half_way) + ":run", "printf new > d/z"}, box, update)
            .result;
    CHECK(result.failed(ignores ? 0 : 1, "d/z: not added, as it shrank"));
    CHECK(box.shell("huff x t.huff -C out; cat out/d/*").out == "othergood");

    CHECK(box.huff(update).quiet_success());
    CHECK(box.shell("huff x -f t.huff -C out; cat out/d/*").out == "othernew");
}

TEST_CASE("an append keeps the mode on a file system that refuses to set any owner") {
    const Sandbox box;
    box.prepare("touch a b; huff a t.huff a; chmod 640 t.huff");
    CHECK(run_with({fail_at("fchown", always, EPERM)}, box, {"a", "--append", "t.huff", "b"})
              .result.quiet_success());
    CHECK((box.status("t.huff").st_mode & 0777) == 0640);
}
