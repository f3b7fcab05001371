// `huff a` and `huff x` when the system refuses something, or the process is killed.
#include "cli/faults/inject.hpp"
#include "cli/support/samples.hpp"
#include "support/catch.hpp"

#include <cerrno>
#include <csignal>

using namespace huff::test;

namespace {

/// "t.huff" holds d/large and d/small, which are written in different ways.
void make_two_file_archive(const Sandbox& box) {
    box.write("d/large", std::string(mebibyte + 1, 'x'));
    box.write("d/small", "small");
    box.prepare("huff a t.huff d");
}

} // namespace

TEST_CASE("a member whose mode, time or owner is refused is kept") {
    const auto [call, what] = GENERATE(table<std::string, std::string>(
        {{"fchmod", "mode"}, {"futimens", "time"}, {"fchown", "owner"}}));
    const Sandbox box;
    make_two_file_archive(box);
    const Result result =
        run_with({fail_at(call, always, EPERM)}, box, {"x", "--privileged", "t.huff", "-C", "out"})
            .result;
    for (const std::string name : {"d", "d/large", "d/small"}) {
        CHECK(result.failed(1, (name + ": extracted, but cannot restore its ").append(what)));
    }
    CHECK(box.shell("diff -r d out/d").quiet_success());
}

TEST_CASE("a signal or an error at any call leaves only complete members") {
    const auto [rules, signal] =
        GENERATE(table<std::string, int>({{"", SIGKILL},
                                          {"", 0},
                                          {without_unnamed_files(), SIGTERM},
                                          {without_unnamed_files(), 0}}));
    const Sandbox box;
    make_two_file_archive(box);
    const Strings extract{"x", "-T1", "t.huff", "-C", "out"};
    const Trace plain = run_with({rules}, box, extract);
    REQUIRE(plain.result.quiet_success());
    const bool can_clean_up = signal != SIGKILL || plain.count("linkat") > 0;
    for (int nth = 1; nth <= static_cast<int>(plain.calls.size()); ++nth) {
        std::filesystem::remove_all(box.path("out"));
        std::filesystem::create_directory(box.path("out"));
        const std::string fault =
            signal != 0 ? signal_at("any", nth, signal) : fail_at("any", nth, ENOSPC);
        const Result result = run_with({fault + rules}, box, extract).result;
        CAPTURE(rules, nth, result);
        CHECK(result.signal == signal);
        const Strings files = box.files("out");
        CHECK((files.size() == 2 || result.status != 0));
        for (const std::string& name : files) {
            CHECK((box.exists(name) ? box.holds("out/" + name, box.read(name)) : !can_clean_up));
        }
    }
}

TEST_CASE("x starts no more threads than it may, and does without them") {
    const Sandbox box;
    make_two_file_archive(box);
    CHECK(run_with({}, box, {"x", "-T1", "t.huff", "-C", "1"}).count("pthread_create") == 0);
    CHECK(run_with({}, box, {"x", "-T2", "t.huff", "-C", "2"}).count("pthread_create") == 1);
    CHECK(run_with({fail_at("pthread_create", always, EAGAIN)}, box,
                   {"x", "-T4", "t.huff", "-C", "4"})
              .result.quiet_success());
    CHECK(box.shell("diff -r d 4/d").quiet_success());
}

TEST_CASE("a read error spares an older archive, and a file that only changes does not") {
    const Sandbox box;
    make_two_file_archive(box);
    box.write("t.huff", "older");
    const Strings pack{"a", "-f", "t.huff", "d"};
    constexpr int in_large_file = 5; // The first reads look at the older archive.
    CHECK(run_with({fail_at("pread", in_large_file, EIO)}, box, pack)
              .result.failed(1, "not replaced"));
    CHECK(box.holds("t.huff", "older"));

    const std::string change = GENERATE("echo more >> d/large", "truncate -s 5 d/large");
    CHECK(run_with({"pread:" + std::to_string(in_large_file) + ":run", change}, box, pack)
              .result.failed(1, "while it was read"));
    CHECK(box.huff({"l", "t.huff"}).quiet_success());
}

TEST_CASE("a signal or an error at any call of --append leaves the old archive or the new one") {
    const int signal = GENERATE(SIGKILL, 0);
    const Sandbox box;
    make_two_file_archive(box);
    box.write("more", "more");
    const std::string older = box.read("t.huff");
    const Strings append{"a", "-T1", "--append", "t.huff", "more"};
    const Trace plain = run_with({}, box, append);
    REQUIRE(plain.result.quiet_success());
    CHECK(plain.count("fsync") == 2);
    const std::string newer = box.read("t.huff");
    for (int nth = 1; nth <= static_cast<int>(plain.calls.size()); ++nth) {
        box.write("t.huff", older);
        const std::string fault =
            signal != 0 ? signal_at("any", nth, signal) : fail_at("any", nth, EIO);
        const Result result = run_with({fault}, box, append).result;
        CAPTURE(nth, result);
        CHECK((box.holds("t.huff", newer) || (box.holds("t.huff", older) && result.status != 0)));
    }
}
