// File systems and sandboxes that lack a call, as network shares and FAT do.
#include "cli/faults/inject.hpp"
#include "cli/support/samples.hpp"
#include "support/catch.hpp"
#include "support/skips.hpp"

#include <algorithm>
#include <cerrno>
#include <csignal>

using namespace huff::test;

TEST_CASE("--rm works where a folder cannot be synced") {
    const Sandbox box;
    box.write("in", "data");
    const int error = GENERATE(EINVAL, ENOTSUP);
    const Trace trace = run_with({fail_at("fsync", 2, error)}, box, {"c", "--rm", "in"});
    CHECK(trace.faulted("fsync"));
    CHECK(trace.result.quiet_success());
    CHECK(box.files() == Strings{"in.huff"});
}

TEST_CASE("--rm works in a folder that may be written but not read") {
    const Sandbox box;
    box.write("drop/in", "data");
    box.write("other", "data");
    const std::string huff =
        is_root() ? "setpriv --bounding-set=-dac_override,-dac_read_search --inh-caps=-all huff"
                  : "huff";
    CHECK(box.shell("chmod 333 drop; " + huff + " --rm drop/in; " + huff +
                    " --rm other --output-dir drop/new; chmod 755 drop")
              .quiet_success());
    CHECK(box.files() == Strings{"drop/in.huff", "drop/new/other.huff"});
}

TEST_CASE("no signal that can be caught leaves a temporary file") {
    const int signal =
        GENERATE(SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGPROF, SIGIO, SIGPWR, SIGRTMIN + 1);
    const Sandbox box;
    box.write("in", "data");
    CHECK(run_with({without_unnamed_files() + signal_at("write", 1, signal)}, box, {"c", "in"})
              .result.signal == signal);
    CHECK(box.files() == Strings{"in"});
}

TEST_CASE("a file that cannot be linked into its folder is copied there, with all it has") {
    const std::string no_links =
        fail_at("linkat", always, GENERATE(EPERM, ENOENT, EXDEV)) + fail_at("link", always, EPERM);
    const Sandbox box;
    box.write("d/in", sample_text(100'000));
    box.prepare("truncate -s 3M d/in; chmod 640 d/in; touch -d @1234.5 d/in; echo old > packed");
    std::string describe = "stat -c '%a %y %s' in";
    if (keeps_xattrs()) {
        box.prepare("setfacl -m u:nobody:r d/in");
        describe += "; getfacl in";
    } else {
        note_skip(without_xattrs);
    }
    box.prepare("mkdir plain; huff a t.huff d");
    for (const Strings& arguments :
         {Strings{"c", "-f", "d/in", "packed"}, Strings{"d", "--rm", "packed", "plain/in"},
          Strings{"x", "t.huff", "-C", "out"}}) {
        CHECK(run_with({no_links}, box, arguments).result.quiet_success());
    }
    CHECK(box.files() == Strings{"d/in", "out/d/in", "plain/in", "t.huff"});
    for (const std::string folder : {"plain", "out/d"}) {
        CHECK(box.holds(folder + "/in", box.read("d/in")));
        CHECK(box.shell(("cd " + folder).append("; ").append(describe)).out ==
              box.shell("cd d; " + describe).out);
        CHECK(box.status(folder + "/in").st_blocks <= 2 * box.status("d/in").st_blocks);
    }
}

TEST_CASE("a target without lists and attributes gives one warning, and no wider modes") {
    if (!keeps_xattrs()) {
        note_skip(without_xattrs);
        return;
    }
    const Sandbox box;
    box.prepare("mkdir d; touch d/f d/g; chmod 600 d/f; setfacl -m u:nobody:rw d/f\n"
                "setfacl -m g:4321:--- d/g; setfattr -n user.a -v b d d/f\n"
                "tar -I huff --acls --xattrs -cf t.huff d");
    const Result result =
        run_with({fail_at("fsetxattr", always, ENOTSUP)}, box, {"x", "t.huff", "-C", "out"}).result;
    CHECK(result.failed(0, "warning: "));
    CHECK(std::count(result.err.begin(), result.err.end(), '\n') == 1);
    CHECK(box.shell("stat -c %a out/d/f out/d/g").out == "600\n640\n");
    CHECK(run_with({fail_at("fsetxattr", always, EIO)}, box, {"x", "t.huff", "-C", "bad"})
              .result.failed(1, "cannot restore its"));
}
