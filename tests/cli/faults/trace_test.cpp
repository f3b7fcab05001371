// What the order and number of system calls show.
#include "cli/faults/inject.hpp"
#include "cli/support/samples.hpp"
#include "support/catch.hpp"
#include "support/data.hpp"
#include "support/structured.hpp"

#include <cerrno>

using namespace huff::test;

TEST_CASE("--rm syncs the output, names it, syncs its folder, and only then removes the source") {
    const Sandbox box;
    box.write("in", "data");
    const Trace trace =
        run_with({"fsync:2:run", "test -f in && test -f in.huff"}, box, {"c", "--rm", "in"});
    CHECK(trace.result.quiet_success());
    Strings steps;
    for (const Call& call : trace.calls) {
        if (call.name == "fsync") {
            steps.emplace_back(S_ISDIR(call.mode) ? "sync folder" : "sync file");
        } else if (call.name == "linkat" || call.name == "renameat2") {
            steps.emplace_back("name");
        }
    }
    CHECK(steps == Strings{"sync file", "name", "sync folder"});
    CHECK(box.files() == Strings{"in.huff"});
}

TEST_CASE("--rm also syncs the folders that --output-dir creates") {
    const Sandbox box;
    box.write("in", "data");
    CHECK(run_with({}, box, {"c", "--rm", "in", "--output-dir", "a/b"}).count("fsync") == 4);
}

TEST_CASE("without --rm nothing waits for the disk") {
    const Sandbox box;
    box.write("in", "data");
    CHECK(run_with({}, box, {"c", "in"}).count("fsync") == 0);
}

TEST_CASE("the output is private until it has the source's owner") {
    const std::string rules = GENERATE(std::string(), without_unnamed_files());
    const Sandbox box;
    box.write("in", "secret");
    box.prepare("chmod 640 in");
    const Trace trace = run_with({rules}, box, {"c", "in"});
    REQUIRE(trace.count("fchown") == 1);
    for (const Call& call : trace.calls) {
        if (call.name == "write" || call.name == "fchown") {
            CHECK((call.mode & 0777) == 0600);
        }
    }
    CHECK((box.status("in.huff").st_mode & 0777) == 0640);
}

TEST_CASE("if the group cannot be kept, nobody gains access") {
    const auto [source, expected] =
        GENERATE(std::pair{"640", 0600U}, std::pair{"604", 0600U}, std::pair{"775", 0755U});
    const Sandbox box;
    box.write("in", "secret");
    box.prepare(std::string("chmod ") + source + " in");
    CHECK(run_with({fail_at("fchown", always, EPERM)}, box, {"c", "in"}).result.quiet_success());
    CHECK((box.status("in.huff").st_mode & 0777) == expected);
}

TEST_CASE("threads start for large inputs and batches, and the work goes on without them") {
    const Sandbox box;
    const std::string data = sample_text(4 * mebibyte);
    box.write("large", data);
    box.write("small", "data");
    box.write("tiny", "");
    CHECK(run_with({}, box, {"c", "-T4", "-c", "small"}).count("pthread_create") == 0);
    CHECK(run_with({}, box, {"c", "-T1", "-c", "large"}).count("pthread_create") == 0);

    const int nth = GENERATE(int{always}, 2);
    for (const Strings& arguments :
         {Strings{"c", "-T4", "large", "packed"}, Strings{"d", "-T4", "packed", "back"},
          Strings{"c", "-T4", "-m", "large", "small", "tiny"}}) {
        CAPTURE(nth, arguments);
        const Trace trace = run_with({fail_at("pthread_create", nth, EAGAIN)}, box, arguments);
        CHECK(trace.faulted("pthread_create"));
        CHECK(trace.result.quiet_success());
    }
    CHECK(box.holds("back", data));
    CHECK((box.huff({"d", "-c", "large.huff", "tiny.huff", "small.huff"}).out == data + "data"));
}

#ifndef HUFF_SANITIZED
TEST_CASE("peak memory stays under 112 MiB on two threads, and under 32 with no window") {
    const Sandbox box;
    box.write("part", sample_text(2 * mebibyte) + sample_noise(2 * mebibyte));
    // The transforms need buffers of their own.
    const Data varied = joined({mixture(3 * mebibyte), runs(2 * mebibyte, 8), dna(2 * mebibyte),
                                records(2 * mebibyte, 16), prose(2 * mebibyte), sound(2 * mebibyte),
                                picture(2 * mebibyte, 9000, 3)});
    box.write("varied", {reinterpret_cast<const char*>(varied.data()), varied.size()});
    const Data text = joined({table(3 * mebibyte), json_lines(2 * mebibyte),
                              x86_64_code(2 * mebibyte), log_lines(2 * mebibyte)});
    box.write("text", {reinterpret_cast<const char*>(text.data()), text.size()});
    box.prepare("cat varied text varied > all-kinds");
    box.prepare("for i in {1..5}; do cat part varied; done > in");
    // Every chunk has a copy and mostly own bytes, so the window fills.
    box.prepare(
        "touch old; (cat all-kinds; for i in {1..85}; do head -c 50K /dev/urandom | tee new;"
        " head -c 924K /dev/urandom; cat old; mv new old; done) > full");
    const Faults at_the_end{"futimens:1:run",
                            "awk '/VmHWM/ { print $2 }' /proc/$PPID/status > kibibytes"};
    for (const auto& [arguments, mebibytes] : std::vector<std::pair<Strings, unsigned>>{
             {{"c", "-T2", "--window=0", "in", "packed"}, 32},
             {{"d", "-T2", "packed", "back"}, 32},
             {{"c", "-T2", "--window=0", "all-kinds", "kinds"}, 32},
             {{"d", "-T2", "kinds", "kinds-back"}, 32},
             {{"c", "-T2", "-6", "--window=0", "in", "deep"}, 32},
             {{"c", "-T2", "-9", "--window=0", "varied", "best"}, 96},
             {{"d", "-T2", "best", "best-back"}, 32},
             {{"c", "-T2", "--single-tree", "in", "single"}, 32},
             {{"c", "-T2", "full", "far"}, 112},
             {{"d", "-T2", "far", "far-back"}, 112}}) {
        REQUIRE(run_with(at_the_end, box, arguments).result.quiet_success());
        CAPTURE(arguments);
        CHECK(std::stoul(box.read("kibibytes")) < mebibytes * 1024);
    }
}
#endif
