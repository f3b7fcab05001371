// huff info
#include "cli/support/samples.hpp"
#include "cli/support/sandbox.hpp"
#include "support/catch.hpp"

#include <cmath>
#include <iterator>
#include <sstream>

using namespace huff::test;

namespace {

std::vector<Strings> rows_of(const std::string& table) {
    std::vector<Strings> rows;
    std::istringstream lines(table);
    for (std::string line; std::getline(lines, line);) {
        std::istringstream words(line);
        rows.emplace_back(std::istream_iterator<std::string>(words),
                          std::istream_iterator<std::string>());
    }
    return rows;
}

} // namespace

TEST_CASE("info adds up concatenated streams, from a file or a pipe") {
    const Sandbox box;
    const std::string packed = box.huff({"c"}, sample_text(2 * mebibyte + 1)).out +
                               box.huff({"c", "-1"}, "tail").out + std::string(100, '\0');
    box.write("both.huff", packed);
    const std::string sizes =
        R"("original_bytes":2097157,"compressed_bytes":)" + std::to_string(packed.size()) + ',';

    const std::string json = box.huff({"info", "--json", "both.huff"}).out;
    CHECK(json.starts_with(R"({"file":"both.huff",)" + sizes + R"("ratio":)"));
    CHECK(json.ends_with(",\"streams\":2,\"chunks\":4}\n"));
    const double ratio = std::stod(json.substr(json.find("ratio") + 7));
    CHECK(std::abs(ratio - 2097157.0 / static_cast<double>(packed.size())) < 0.0001);
    CHECK(box.huff({"info", "--json"}, packed).out ==
          R"({"file":"-",)" + json.substr(json.find(sizes)));
}

TEST_CASE("the table has a row for each good file, and a total") {
    const Sandbox box;
    box.write("a", sample_text(5000));
    box.write("empty", "");
    box.prepare("huff c -m a empty");
    const Result result = box.huff({"info", "a.huff", "a", "empty.huff"});
    CHECK(result.failed(1, "huff: a: "));

    const auto rows = rows_of(result.out);
    REQUIRE(rows.size() == 4);
    CHECK(rows[0] == Strings{"original", "compressed", "ratio", "streams", "chunks", "file"});
    const std::size_t size = box.read("a.huff").size();
    CHECK(rows[1] == Strings{"5000", std::to_string(size), rows[1].at(2), "1", "1", "a.huff"});
    CHECK(std::abs(std::stod(rows[1][2]) - 5000.0 / static_cast<double>(size)) < 0.001);
    CHECK(rows[2].at(0) == "0");
    CHECK(rows[3].at(1) == std::to_string(size + box.read("empty.huff").size()));
    CHECK(rows_of(box.huff({"info", "--json", "-r", "."}).out).size() == 2);
}

TEST_CASE("info decodes only under -v, which shows how the blocks were coded") {
    const Sandbox box;
    std::string packed = box.huff({"c"}, sample_noise(mebibyte) + sample_text(mebibyte)).out;
    box.write("in.huff", packed);
    const std::string table = box.huff({"info", "-v", "in.huff"}).out;
    CHECK(contains(table, " stored block"));
    CHECK(contains(table, " pivot block"));
    const std::string json = box.huff({"info", "-v", "--json"}, packed).out;
    CHECK(contains(json, R"("blocks":[{"kind":"stored","count":)"));
    CHECK(contains(json, R"(},{"kind":"pivot","count":)"));
    CHECK(json.ends_with("}]}\n"));

    packed[5000] ^= 1;
    box.write("in.huff", packed);
    CHECK(box.huff({"info", "in.huff"}).quiet_success());
    CHECK(box.huff({"info"}, packed).quiet_success());
    CHECK(box.huff({"info", "-v", "in.huff"}).failed(1, "--salvage"));
}

TEST_CASE("info -v lists columns, and the blocks that the call filter holds") {
    const Sandbox box;
    const std::string packed =
        box.huff({"c"}, sample_table(100'000)).out + box.huff({"c"}, sample_code(200'000)).out;
    const auto rows = rows_of(box.huff({"info", "-v"}, packed).out);
    REQUIRE(rows.size() == 5);
    CHECK(rows[2] == Strings{"100000", rows[2].at(1), rows[2].at(2), "1", "columns", "block"});
    CHECK(rows[3] == Strings{"200000", rows[3].at(1), rows[3].at(2), "1", "calls", "block"});
    CHECK(rows[4].at(3) == "holding");
    box.write("in.huff", packed);
    CHECK(box.shell("huff info -v --json in.huff | jq -jc '[.blocks, .blocks_in_calls] | "
                    "map(map(.original_bytes) | add)'")
              .out == "[300000,200000]");
}

TEST_CASE("info refuses a cut file instead of guessing") {
    const Sandbox box;
    const std::string cut = box.huff({"c"}, sample_text(5000)).out.substr(0, 1000);
    box.write("cut.huff", cut);
    for (const Result& result : {box.huff({"info", "cut.huff"}), box.huff({"info"}, cut)}) {
        CHECK(result.failed(1, "--salvage"));
        CHECK(result.out.empty());
    }
}
