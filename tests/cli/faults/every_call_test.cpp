// A fault at each system call in turn. Whatever happens, the source is intact and the output is
// absent, the old one, or complete.
#include "cli/faults/inject.hpp"
#include "cli/support/samples.hpp"
#include "support/catch.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <random>
#include <system_error>

using namespace huff::test;

namespace {

constexpr std::string_view old_output = "the old output";

/// Two chunks, in both forms.
struct Sample {
    std::string original = sample_text(20'000) + std::string(mebibyte, '\0') + sample_text(20'000);
    std::string packed = Sandbox().huff({"c"}, original).out;
};

const Sample& sample() {
    static const Sample instance;
    return instance;
}

/// One way of running "huff c|d in out".
struct Scenario {
    std::string command;
    std::string option; ///< -f replaces an old output.
    bool named_temporary;

    [[nodiscard]] const std::string& input() const {
        return command == "c" ? sample().original : sample().packed;
    }
    [[nodiscard]] const std::string& output() const {
        return command == "c" ? sample().packed : sample().original;
    }

    Trace run(const Sandbox& box, const std::string& rules, const std::string& threads) const {
        box.write("in", input());
        if (option == "-f") {
            box.write("out", old_output);
        }
        return run_with({rules + " " + (named_temporary ? without_unnamed_files() : "")}, box,
                        {command, option, threads, "in", "out"});
    }

    [[nodiscard]] std::vector<Call> calls() const { return run(Sandbox(), "", "-T1").calls; }

    [[nodiscard]] bool is_untouched(const Sandbox& box) const {
        return option == "-f" ? box.holds("out", old_output) : !box.exists("out");
    }

    void check_no_loss(const Sandbox& box, const Result& result) const {
        const bool is_complete = box.holds("out", output());
        CHECK((is_complete || is_untouched(box)));
        CHECK((box.holds("in", input()) || (option == "--rm" && is_complete && !box.exists("in"))));
        if (result.status == 0) {
            CHECK(is_complete);
        }
    }
};

Scenario any_scenario() {
    const std::string command = GENERATE("c", "d");
    const std::string option = GENERATE("-k", "-f", "--rm");
    const bool named_temporary = GENERATE(false, true);
    return {command, option, named_temporary};
}

Strings leftovers(const Sandbox& box) {
    Strings names = box.files();
    std::erase_if(names, [](const std::string& name) { return name == "in" || name == "out"; });
    return names;
}

} // namespace

TEST_CASE("an error at any call loses nothing, leaves nothing, and is reported") {
    const Scenario scenario = any_scenario();
    const std::vector<Call> calls = scenario.calls();
    REQUIRE(calls.size() > 10);
    for (std::size_t index = 0; index < calls.size(); ++index) {
        const Call& call = calls[index];
        for (const int error : {EIO, ENOSPC}) {
            CAPTURE(scenario.command, scenario.option, scenario.named_temporary, index, call.name);
            const Sandbox box;
            const Trace trace =
                scenario.run(box, fail_at("any", static_cast<int>(index + 1), error), "-T1");
            CAPTURE(error, trace.result);
            REQUIRE(trace.calls.at(index).faulted);
            scenario.check_no_loss(box, trace.result);
            CHECK(leftovers(box).empty());
            CHECK(trace.result.status <= 1);

            const bool closes_file = call.name == "close" && S_ISREG(call.mode);
            if (closes_file || call.name == "read" || call.name == "write" ||
                call.name == "fsync") {
                CHECK(trace.result.failed(1, std::generic_category().message(error)));
            }
            if (call.name == "read" || call.name == "write") {
                CHECK(trace.result.failed(1, call.name == "read" ? "in: " : "out: "));
                CHECK(scenario.is_untouched(box));
            }
            if (call.name == "fsync") {
                CHECK(box.exists("in"));
            }
        }
    }
}

TEST_CASE("a signal at any call loses nothing and leaves nothing") {
    const Scenario scenario = any_scenario();
    const int calls = static_cast<int>(scenario.calls().size());
    constexpr std::array signals{SIGINT, SIGTERM, SIGHUP};
    for (int nth = 1; nth <= calls; ++nth) {
        for (const int signal :
             {signals[static_cast<std::size_t>(nth) % signals.size()], SIGKILL}) {
            CAPTURE(scenario.command, scenario.option, scenario.named_temporary, nth, signal);
            const Sandbox box;
            const Trace trace = scenario.run(box, signal_at("any", nth, signal), "-T1");
            CHECK(trace.result.signal == signal);
            scenario.check_no_loss(box, trace.result);
            // Nothing can clean up after SIGKILL, so a file that already had a name stays.
            const bool had_name = trace.count("open") > 1 || trace.count("linkat") > 1;
            if (signal != SIGKILL || !had_name) {
                CHECK(leftovers(box).empty());
            }
        }
    }
}

TEST_CASE("with threads, a failing read or write ends in an error and not a hang") {
    const std::string command = GENERATE("c", "d");
    const std::string call = GENERATE("read", "write");
    const Scenario scenario{command, "-f", true};
    const int calls = scenario.run(Sandbox(), "", "-T3").count(call);
    REQUIRE(calls > 1);
    for (int nth = 1; nth <= calls; ++nth) {
        CAPTURE(command, call, nth);
        const Sandbox box;
        CHECK(scenario.run(box, fail_at(call, nth, EIO), "-T3").result.failed(1, "cannot " + call));
        CHECK(scenario.is_untouched(box));
        CHECK(leftovers(box).empty());
    }
}

TEST_CASE("short and interrupted calls change nothing") {
    const Scenario scenario = any_scenario();
    const Sandbox box;
    const Trace trace =
        scenario.run(box, "read:0:stutter write:0:stutter open:0:stutter fsync:0:stutter", "-T2");
    CHECK(trace.result.quiet_success());
    CHECK((trace.faulted("read") && trace.faulted("write") && trace.faulted("open")));
    CHECK(box.holds("out", scenario.output()));
}

TEST_CASE("commands that seek survive short reads, and report failed ones") {
    const Strings arguments = GENERATE(Strings{"c", "--single-tree", "original", "-"},
                                       Strings{"d", "--range", "1020K:8K", "packed", "-"},
                                       Strings{"d", "--salvage", "packed", "-"},
                                       Strings{"info", "packed"}, Strings{"c", "-rc", "."});
    const Sandbox box;
    box.write("original", sample().original);
    box.write("packed", sample().packed);
    const Trace plain = run_with({}, box, arguments);
    REQUIRE(plain.result.quiet_success());
    REQUIRE(plain.count("pread") > 1);

    const Result stuttered = run_with({"pread:0:stutter"}, box, arguments).result;
    CHECK(stuttered.quiet_success());
    CHECK((stuttered.out == plain.result.out));
    for (int nth = 1; nth <= plain.count("pread"); ++nth) {
        CAPTURE(arguments, nth);
        // Salvage reads around EIO, so this is an error that no bad sector gives.
        CHECK(run_with({fail_at("pread", nth, ESTALE)}, box, arguments)
                  .result.failed(1, "cannot read"));
    }
}

TEST_CASE("a kill at a random moment of a parallel batch loses no file") {
    const int signal = GENERATE(SIGKILL, SIGTERM);
    const std::string original = sample_text(30'000);
    const std::string packed = Sandbox().huff({"c"}, original).out;
    constexpr int files = 12;
    constexpr int fewest_calls_per_file = 10;
    std::mt19937 random(static_cast<unsigned>(signal));
    for (int round = 0; round < 15; ++round) {
        const Sandbox box;
        for (int file = 0; file < files; ++file) {
            box.write(std::to_string(file), original);
        }
        // One thread is at this call, and the others are wherever they happen to be.
        const int nth = std::uniform_int_distribution(1, files * fewest_calls_per_file)(random);
        const std::string rules =
            signal_at("any", nth, signal) + (signal == SIGTERM ? without_unnamed_files() : "");
        const Trace trace = run_with({rules}, box, {"c", "-T4", "--rm", "-r", "."});
        CAPTURE(signal, nth);
        CHECK(trace.result.signal == signal);

        for (int file = 0; file < files; ++file) {
            CHECK((box.exists(std::to_string(file)) || box.exists(std::to_string(file) + ".huff")));
        }
        for (const std::string& name : box.files()) {
            CAPTURE(name);
            if (signal == SIGKILL && trace.count("linkat") == 0 && name.ends_with(".tmp")) {
                continue; // This file system has no unnamed files.
            }
            CHECK(box.holds(name, name.ends_with(".huff") ? packed : original));
        }
    }
}
