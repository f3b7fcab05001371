// Who may use an archive after an ordinary user has appended to it. Only root can set that up.
#include "cli/faults/inject.hpp"
#include "support/catch.hpp"
#include "support/skips.hpp"

#include <cerrno>
#include <random>

using namespace huff::test;

namespace {

/// Returns false, having said why, if this machine cannot act as other users.
bool share_with_others(const Sandbox& box) {
    if (!is_root() || !keeps_xattrs()) {
        note_skip("this needs root, and a TMPDIR with ACLs");
        return false;
    }
    // The build folder may be closed to them.
    box.prepare("chmod 777 .; cp $(command -v huff) huff; cp " HUFF_FAULT_SHIM " shim.so\n"
                "echo data > f; huff a first.huff f");
    return true;
}

/// "UID GID,GID..." as a command prefix. The first group is the primary one.
std::string as_user(const std::string& user) {
    const std::size_t space = user.find(' ');
    const std::string groups = user.substr(space + 1);
    return "setpriv --reuid " + user.substr(0, space) + " --regid " +
           groups.substr(0, groups.find(',')) + " --groups " + groups + ' ';
}

/// What the kernel lets each of some users do with the archive, in every mix of its groups.
std::string rights_of_all(const Sandbox& box, const std::string& appender) {
    // An appender's groups must stay as they are, since an owner's rights cannot depend on them.
    std::string script = "show() { \"$@\" sh -c 'for r in r w x; do test -$r t.huff && printf $r; "
                         "done; echo'; }\nshow " +
                         as_user(appender) + '\n';
    for (const std::string user : {"2001 ", "2002 ", "2003 "}) {
        for (const std::string groups : {"9", "3000", "3001", "3002", "3000,3002", "3001,3002"}) {
            script += appender.starts_with(user) ? "" : "show " + as_user(user + groups) + '\n';
        }
    }
    const Result result = box.shell(script);
    REQUIRE(result.quiet_success());
    return result.out;
}

/// Returns the result of an append, having checked that it changed nobody's access.
Result append_as(const Sandbox& box, const std::string& user, const std::string& set_up,
                 const std::string& faults = "") {
    CAPTURE(user, set_up);
    box.prepare("rm -f t.huff; cp first.huff t.huff; chown 2001:3000 t.huff; " + set_up);
    const std::string before = rights_of_all(box, user);
    Result result = box.shell(as_user(user) + "env LD_PRELOAD=./shim.so FAULTS='" + faults +
                              "' ./huff a --append t.huff f");
    CAPTURE(result);
    CHECK(rights_of_all(box, user) == before);
    CHECK(box.huff({"x", "-O", "t.huff"}).out == (result.status == 0 ? "data\ndata\n" : "data\n"));
    return result;
}

} // namespace

TEST_CASE("an append that cannot keep the owner or the group keeps everybody's access") {
    const Sandbox box;
    if (!share_with_others(box)) {
        return;
    }
    CHECK(append_as(box, "2001 3002", "chmod 640 t.huff").quiet_success());
    CHECK(append_as(box, "2002 3002", "chmod 600 t.huff; setfacl -m u:2002:rw t.huff")
              .quiet_success());
    CHECK(append_as(box, "2002 3002,3000", "chmod 660 t.huff").quiet_success());
    CHECK(append_as(box, "2001 3002", "chmod 604 t.huff").failed(1, "lose or gain access"));

    box.prepare("setfacl -dm u:2003:rw .");
    CHECK(append_as(box, "2001 3000", "setfacl -b t.huff; chmod 660 t.huff").quiet_success());
    CHECK(append_as(box, "2001 3002", "setfacl -b t.huff; chmod 644 t.huff").quiet_success());
    CHECK(box.shell("getfacl -s t.huff").out.empty());
}

TEST_CASE("whatever the mode and the list are, an append changes nobody's access") {
    const Sandbox box;
    if (!share_with_others(box)) {
        return;
    }
    std::mt19937 random(4);
    const Strings users{"2001 3002", "2001 3001,3000", "2002 3002", "2002 3001", "2002 3002,3000"};
    int appends = 0;
    for (int round = 0; round < 30; ++round) {
        const auto rights = [&] { return "0446667"[random() % 7]; };
        std::string set_up = "setfacl --set u::6,u:2002:6";
        for (const std::string entry :
             {",g::", ",o::", ",u:2001:", ",g:3000:", ",g:3001:", ",m::"}) {
            if (entry == ",g::" || entry == ",o::" || random() % 3 == 0) {
                set_up += entry + rights();
            }
        }
        const Result result = append_as(box, users[random() % users.size()], set_up + " t.huff");
        appends += result.status == 0 ? 1 : 0;
    }
    CHECK(appends >= 10);
}

TEST_CASE("without access control lists, an append is refused unless the mode is enough") {
    const Sandbox box;
    if (!share_with_others(box)) {
        return;
    }
    const std::string no_lists = fail_at("fsetxattr", always, ENOTSUP);
    CHECK(append_as(box, "2001 3002", "chmod 640 t.huff", no_lists)
              .failed(1, "you cannot give a file to 2001:3000"));
    CHECK(append_as(box, "2002 3000", "chmod 660 t.huff", no_lists).failed(1, "lose or gain"));
    CHECK(append_as(box, "2001 3000", "setfacl -m u:2002:r t.huff", no_lists)
              .failed(1, "cannot keep its permissions"));
    CHECK(append_as(box, "2002 3002", "chmod 666 t.huff", no_lists).quiet_success());
    // The system knows that this owner is in the group, and so keeps the same rights by that.
    CHECK(append_as(box, "2002 3002,65534", "chown nobody: t.huff; chmod 660 t.huff", no_lists)
              .quiet_success());
}

TEST_CASE("the new archive is private until it has the old one's rights") {
    const Sandbox box;
    box.prepare("echo data > f; huff a t.huff f; chmod 664 t.huff");
    const Trace trace = run_with({}, box, {"a", "--append", "t.huff", "f"});
    REQUIRE(trace.count("write") > 0);
    for (const Call& call : trace.calls) {
        CHECK((call.name != "write" || (call.mode & 077) == 0));
    }
    CHECK((box.status("t.huff").st_mode & 0777) == 0664);
}
