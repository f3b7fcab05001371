// What --exclude, --exclude-from, --exclude-caches and --wildcards choose, beside GNU tar.
#include "cli/archive/trees.hpp"
#include "support/catch.hpp"
#include "support/trials.hpp"

#include <random>

using namespace huff::test;

namespace {

/// Ends a pipeline that lists an archive, and drops what tar and huff spell differently.
constexpr const char* as_names = " | sed -E 's,^(\\.*/)+,,; s,/$,,; /^$/d' | LC_ALL=C sort";

/// The names that `command` prints, with `glob` as its $1.
std::string names_from(const Sandbox& box, const std::string& command, const std::string& glob) {
    return box.shell("set -- '" + glob + "'; " + command + as_names).out;
}

std::string random_path(std::mt19937& random, const Strings& components) {
    std::string path = components[random() % components.size()];
    for (auto more = random() % 3; more > 0; --more) {
        path += '/' + components[random() % components.size()];
    }
    return path;
}

void make_random_tree(const Sandbox& box, std::mt19937& random) {
    const Strings folders{"a", "b", "ab", ".git", "x.d"};
    for (const std::string leaf : {".env", "c.o", "f", "f f"}) {
        box.write("top/" + leaf, "");
        box.write("top/.git/" + leaf, "");
        for (int count = 0; count < 8; ++count) {
            box.write("top/" + random_path(random, folders) + '/' + leaf, "");
        }
    }
    box.write("top/a/f", "");
    box.write("top/b/f", "");
}

/// Globs such as ".*", which in tar match a part of "./", are left out: huff differs on purpose.
Strings random_globs(std::mt19937& random) {
    const Strings components{"*",    "**",   "*",    "a",   "b",      "?b", "a*",
                             "[ab]", ".git", ".env", "*.o", ".[eg]*", "f",  "*f"};
    Strings globs{"*/.git/*", "**/.env", "*/.git", "**/*.o", "*/*/f", "./a/*", "./*/f", "?/f"};
    while (globs.size() < trials(50)) {
        if (std::string glob = random_path(random, components);
            glob.find_first_not_of('*') != std::string::npos) {
            globs.push_back(std::move(glob));
        }
    }
    return globs;
}

} // namespace

TEST_CASE("a leaves out what GNU tar leaves out") {
    const std::string paths = GENERATE(".", "./a ./.git ./.env", "a b .git .env", "../.env ../c.o");
    std::mt19937 random(32);
    const Sandbox box;
    make_random_tree(box, random);
    const std::string enter = paths.starts_with("..") ? "cd top/a; " : "cd top; ";
    const std::string ours = enter + "huff a -q - --exclude \"$1\" " + paths + " | tar -I huff -t";
    const std::string theirs = enter + "tar -c --exclude \"$1\" " + paths + " | tar -t";
    for (const std::string& glob : random_globs(random)) {
        // Such a glob holds for huff however the path was typed, and for tar only with "./".
        if (glob.starts_with("./") && paths != "." && !paths.starts_with("./")) {
            continue;
        }
        CAPTURE(paths, glob);
        CHECK(names_from(box, ours, glob) == names_from(box, theirs, glob));
    }
}

TEST_CASE("l and x choose what GNU tar chooses from its own archive of the same paths") {
    const auto [pack, paths] = GENERATE(table<std::string, std::string>(
        {{"huff a", "."}, {"tar -I huff -cf", "./a ./.git ./.env"}, {"huff a", "a b .git .env"}}));
    std::mt19937 random(33);
    const Sandbox box;
    make_random_tree(box, random);
    box.prepare("cd top; " + pack + " ../t.huff " + paths + "; tar -cf ../t.tar " + paths);
    const bool has_dot = paths.starts_with('.');
    // huff also matches a name without its "./", which tar does only for --exclude.
    const std::string their_wildcards =
        has_dot ? R"(tar -tf t.tar --wildcards "$1" "./$1")" : R"(tar -tf t.tar --wildcards "$1")";
    for (const std::string& glob : random_globs(random)) {
        if (glob.starts_with("./") && !has_dot) {
            continue;
        }
        CAPTURE(pack, paths, glob);
        CHECK(names_from(box, R"(huff l t.huff --exclude "$1" | cut -c 42-)", glob) ==
              names_from(box, R"(tar -tf t.tar --exclude "$1")", glob));
        CHECK(names_from(box, R"(huff l t.huff --wildcards "$1" | cut -c 42-)", glob) ==
              names_from(box, their_wildcards, glob));
    }
}

TEST_CASE("a typed dot does not match the dot of the top folder") {
    const Sandbox box;
    for (const std::string name : {".bashrc", ".d/f", "src/x.bak"}) {
        box.write("top/" + name, "");
    }
    CHECK(box.shell(std::string("huff a - -C top . --exclude '.*rc' --exclude '.*/*' "
                                "--exclude '*.*.bak' | tar -I huff -t") +
                    as_names)
              .out == ".d\nsrc\nsrc/x.bak\n");
}

TEST_CASE("--exclude-from reads globs as --files-from reads paths") {
    const auto [list, options] = GENERATE(
        table<std::string, std::string>({{"printf '[ay]\\n\\nsub\\n'", ""},
                                         {"printf '\\xef\\xbb\\xbf[ay]\\r\\nsub'", ""},
                                         {"printf '[ay]\\r\\nsub\\r\\n' | iconv -t UTF-16", ""},
                                         {"printf '[ay]\\0sub\\0'", " -0"},
                                         {"printf '[ay]\\nsub\\n'", " -0"}}));
    CAPTURE(list, options);
    const Sandbox box;
    make_small_archive(box);
    box.prepare(list + " > list");
    const Result result =
        box.shell("huff a - tree --exclude-from list" + options +
                  " | huff x -O -; huff x -O t.huff --exclude-from - < list" + options +
                  "; huff l t.huff --exclude-from list" + options + " | grep -c tree");
    CHECK(result.quiet_success());
    CHECK(result.out == "zz2\n");
}

TEST_CASE("a dash in a list of globs is the glob that --exclude takes it for") {
    const Sandbox box;
    box.prepare("mkdir -p d/s; echo out > d/s/-; echo in > d/s/f; echo - > list");
    CHECK(box.shell("huff a - d --exclude-from list | huff x -O -").out == "in\n");
}

TEST_CASE("a list of globs that may be misread does not go unnoticed", "[posix]") {
    const Sandbox box;
    make_small_archive(box);
    const std::string pack = "huff a -f u.huff tree --exclude-from ";
    CHECK(box.shell(pack + "missing").failed(1, "missing: cannot open"));
    CHECK(box.shell(pack + "<(printf 'a\\0')").failed(1, "add -0"));
    CHECK(box.shell(pack + "- --files-from -").failed(2, "only once"));
    CHECK(box.shell("huff x - --exclude-from -").failed(2, "only once"));
    CHECK_FALSE(box.exists("u.huff"));
    CHECK(box.shell(pack + "<(echo 'a ')").failed(0, "'a ' ends in a space"));
}

TEST_CASE("--exclude-caches keeps what GNU tar keeps", "[posix]") {
    const Sandbox box;
    const std::string signature = "Signature: 8a477f597d28d172789f06886806bc55";
    box.write("d/cache/CACHEDIR.TAG", signature + "\n# More text.\n");
    box.write("d/cut/CACHEDIR.TAG", signature.substr(0, signature.size() - 1));
    box.write("d/wrong/CACHEDIR.TAG", " " + signature);
    box.prepare("cd d; mkdir -p cache/sub folder/CACHEDIR.TAG link; touch {cache,cache/sub,cut,"
                "wrong,folder,link}/f; ln -s ../cache/CACHEDIR.TAG link");
    for (const std::string paths : {"d", "d/cache"}) {
        const std::string ours =
            box.shell("huff a - --exclude-caches " + paths + " | tar -I huff -t" + as_names).out;
        CHECK(ours == box.shell("tar -c --exclude-caches " + paths + " | tar -t" + as_names).out);
        CHECK(contains(ours, "d/cache/CACHEDIR.TAG"));
        CHECK_FALSE(contains(ours, "d/cache/f"));
    }
}
