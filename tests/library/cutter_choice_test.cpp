// Text whose looks mislead still gets the cutter that suits it, or none, at every level.
#include "planner/byes.hpp"
#include "planner/levels.hpp"
#include "support/catch.hpp"
#include "support/codec.hpp"
#include "support/planned.hpp"
#include "support/structured.hpp"
#include "transforms/columns/cutters/cutters.hpp"

#include <cctype>

using namespace huff;
using namespace huff::test;

namespace {

constexpr std::size_t choice_size = 300'000;

/// Of the size without columns.
std::size_t percent_left(const Data& original, Level level = Level::normal) {
    return 100 * pack_checked(original, {level}).size() /
           pack(original, {.level = level, .format = 2}).size();
}

/// Profiles: a heading with numbers, and then one of a few long stacks.
Data stack_traces(std::size_t size, std::uint64_t stack_count = 12) {
    Random random(1);
    std::vector<Data> stacks;
    for (std::uint64_t seed = 1; seed <= stack_count; ++seed) {
        stacks.push_back(from_forms(1500 + 100 * seed, {"\n\tat org.~.~.run(~.java:###)"}, seed));
    }
    Data text;
    while (text.size() < size) {
        text = joined({text, from_forms(33, {"\n\n& worker ##"}, random.next()),
                       stacks[random.below(stacks.size())]});
    }
    return text;
}

/// Lines of one length, in which each digit stands at the same place, as in protein coordinates.
Data fixed_width_lines(std::size_t size) {
    Random random(1);
    std::string line =
        "ATOM  00000  CA  GLY A 0000    0000000000000000000000000000000000000000000 C\n";
    std::string text;
    while (text.size() < size) {
        for (std::size_t place = 0; place < line.size(); ++place) {
            if (line[place] >= '0' && line[place] <= '9') {
                line[place] = static_cast<char>('0' + (place * 7 + random.below(2)) % 10);
            }
        }
        text += line;
    }
    return from_text(text);
}

} // namespace

TEST_CASE("a delimiter on each line does not make a log a table") {
    const Level level = GENERATE(Level::normal, Level{5}, Level::best);
    const std::size_t size = level == Level::best ? 60'000 : choice_size;
    const std::size_t usual =
        pack(from_forms(size, {"& worker ^ sent ### rows! it took ## ms for ~\n"}), {level}).size();
    for (const std::string_view form : {"& worker ^ sent ### rows; it took ## ms for ~\n",
                                        "& worker ^ sent ### rows|it took ## ms for ~\n",
                                        "& worker ^ sent ### rows\tit took ## ms for ~\n",
                                        "& worker ^ sent ### rows,it took ## ms for ~\n"}) {
        CAPTURE(level, form);
        CHECK(pack_checked(from_forms(size, {form}), {level}).size() <= usual * 102 / 100);
    }
}

TEST_CASE("the sorting level chooses among the cutters too") {
    const Data log = from_forms(60'000, {"& worker ^ sent ### rows;it took ## ms\n",
                                         "& job ^ is done;the queue holds ###\n"});
    CHECK(winning_cutter(log, {can_compress(Level::max) ? Level::max : Level::best}) == "log");
}

TEST_CASE("decimal commas do not make a log a table") {
    const Data log =
        from_forms(choice_size, {"&: [GC ^K->####K(98304K), 0,0#### secs] [user=0,## sys=0,0#]\n",
                                 "&: stopped for 0,00### seconds, 0,000## of them idle\n"});
    CHECK(winning_cutter(log) == "log");
    CHECK(percent_left(log) < 70);
}

TEST_CASE("the numbers inside the strings of a JSON log are cut out") {
    const Data log = from_forms(
        choice_size, {R"({"time":"&","message":"vacuum ^ of ~: ### pages remain, ## removed at &"})"
                      "\n"});
    CHECK(winning_cutter(log) == "log");
    CHECK(percent_left(log) < 70);
}

TEST_CASE("JSON inside the strings of a dump does not make it JSON") {
    const Data dump = from_forms(
        choice_size, {R"((^,'~','~','{\"en\": \"~\", \"fr\": \"~\"}','&',#.###,'~','~'),)"});
    CHECK(winning_cutter(dump) == "SQL");
}

TEST_CASE("JSON lines are found between long strings") {
    const Data words = prose(choice_size);
    Data lines;
    for (std::size_t at = 0; at < words.size(); at += 2000) {
        Data text = slice(words, at, 2000);
        std::ranges::replace(text, std::byte{'\n'}, std::byte{' '});
        lines = joined({lines, from_text(R"({"text":")"), text, from_text("\"}\n"),
                        from_text(R"({"id":)" + std::to_string(at) + "}\n")});
    }
    for (std::size_t at = 0; at + 20'000 < lines.size(); at += 9973) {
        const detail::Bytes text = detail::as_uint8(lines).subspan(at, 16'000);
        CHECK(detail::suits_json(detail::Glance(text)));
    }
}

TEST_CASE("metrics are cut into names and numbers") {
    const Data metrics = from_forms(choice_size, {"disk_~_total{device=\"~\"} ^#\n",
                                                  "memory_~_bytes{node=\"~\",kind=\"~\"} ^#\n"});
    CHECK(percent_left(metrics) < 85);
}

TEST_CASE("entries of several lines are cut where that pays, and only there") {
    CHECK(percent_left(stack_traces(choice_size)) <= 101);
    const Data log = from_forms(
        choice_size,
        {"& request ^ took ### ms\n", "& request ^ sent #### bytes\n",
         "& request ^ failed\njava.io.IOException: closed\n\tat net.Pipe.write(Pipe.java:71)"
         "\n\tat net.Server.reply(Server.java:240)\n\t... 12 more\n"});
    CHECK(winning_cutter(log) == "log");
    CHECK(percent_left(log) < 75);
}

TEST_CASE("a wide table wins, though a sample holds few of its rows") {
    std::string row = "^";
    for (int i = 0; i < 40; ++i) {
        row.append(",").append(std::to_string(i * 37)).append("^.#,~");
    }
    row += '\n';
    CHECK(winning_cutter(from_forms(2 * choice_size, {row})) == "comma-separated");
}

TEST_CASE("source code and prose are not cut") {
    const Data code =
        from_forms(choice_size, {"    ~ = ~(~, #);\n", "    if (~ > 1#) {\n", "    }\n",
                                 "    return ~->~;\n", "#define ~\t0x1#\n"});
    CHECK(percent_left(code) <= 100);
    CHECK(winning_cutter(prose(choice_size)).empty());
}

TEST_CASE("no quick level is more than 2% larger than a lower one, where samples mislead") {
    const std::array kinds{
        stack_traces(choice_size), fixed_width_lines(2 * choice_size),
        from_forms(choice_size, {"^\t### ~ Street\t########-####-####-####\t&\n"}),
        from_forms(choice_size, {"@read.^\nACGT~\n+\nIIII#\n"})};
    for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
        std::size_t least = pack(kinds[kind], {Level{2}}).size();
        for (const Level level : {Level{3}, Level{4}, Level{5}, Level{6}}) {
            const std::size_t size = pack_checked(kinds[kind], {level}).size();
            CAPTURE(kind, level);
            CHECK(size <= least * 102 / 100);
            least = std::min(least, size);
        }
    }
}

TEST_CASE("columns stand inside columns only once, so that the choice cannot crawl") {
    const detail::Request top{detail::effort_of(Level::best), {detail::BlockKind::columns}, 0};
    const detail::Request inner = top.inside(detail::BlockKind::columns);
    CHECK(inner.allowed.contains(detail::BlockKind::columns));
    CHECK_FALSE(
        inner.inside(detail::BlockKind::columns).allowed.contains(detail::BlockKind::columns));
}

// Where assertions are on, Marks ends a search that goes over the same text too often.
TEST_CASE("FASTQ whose headings have no space or colon is cut in linear time") {
    const Data reads = from_forms(choice_size, {"@read^\nACGTTGCAAC\n+\n##########\n"});
    CHECK(detail::candidates_for(detail::as_uint8(reads).first(choice_size / 2)).test(0));
    CHECK(percent_left(reads) < 100);
}

TEST_CASE("in a large chunk, each MiB can have a cutter of its own") {
    // Either delimiter makes a table of both halves, but a good one of only one.
    Data text = joined({slice(from_forms(mib, {"a#a;b#b;c#c;d#d;e#e;f#f|x|x|x|x|x\n"}), 0, mib),
                        from_forms(mib / 2, {"x;x;x;x;x;a#a|b#b|c#c|d#d|e#e|f#f\n"})});
    // The digits become letters, which leaves the cutter for logs out of it.
    for (std::byte& byte : text) {
        byte = std::isdigit(static_cast<int>(byte)) != 0 ? byte ^ std::byte{0x70} : byte;
    }
    detail::Effort effort = detail::effort_of(Level::normal);
    effort.care = detail::Care::exhaustive;
    const detail::KindSet kinds{detail::BlockKind::columns, detail::BlockKind::matches};
    const detail::Part whole{text.size(), kinds};
    CHECK(planned(text, {&whole, 1}, {effort, kinds, 0}).written.cutters.ranked().size() == 2);
}

TEST_CASE("lines of one length and repeated pages are coded without columns too") {
    const auto has_bye = [](const Data& data) {
        return detail::deserves_bye(detail::as_uint8(data));
    };
    const Data page = table(100'000);
    CHECK(has_bye(fixed_width_lines(choice_size)));
    CHECK(has_bye(joined({page, page, page})));
    CHECK_FALSE(has_bye(table(choice_size)));
    CHECK_FALSE(has_bye(Data(choice_size / 100, std::byte{'x'})));
}

TEST_CASE("an encoder counts the bytes of each cutter, on any number of threads") {
    const Data original = joined({table(2 * mib), log_lines(mib), uniform(50'000)});
    for (const unsigned threads : {1U, 3U}) {
        DataSink out;
        Encoder encoder(out, {.threads = threads});
        encoder.write(std::span(original).first(mib));
        encoder.flush();
        encoder.write(std::span(original).subspan(mib));
        encoder.finish();
        const std::vector<CutterUsage> cutters = encoder.cutters();
        REQUIRE(cutters.size() == 2);
        CHECK(cutters[0].name == "comma-separated");
        CHECK(cutters[0].original_bytes == 2 * mib);
        CHECK(cutters[1].name == "log");
        CHECK(cutters[1].original_bytes == mib);
    }
}

TEST_CASE("no cutter is tried on Base64, or on the pixels of a bright picture") {
    const auto noise_of = [](std::string_view alphabet) {
        Random random(1);
        std::string text(20'000, ' ');
        for (char& byte : text) {
            byte = alphabet[random.below(alphabet.size())];
        }
        return from_text(text);
    };
    const auto has_candidates = [](const Data& data) {
        return detail::candidates_for(detail::as_uint8(data).first(10'000)).any();
    };
    CHECK(has_candidates(noise_of("0123456789:;<=>?")));
    CHECK_FALSE(has_candidates(noise_of("0123456789:;<=>?\x18\x19")));
    CHECK_FALSE(has_candidates(noise_of("0123456789:;<=>?\x90\x91")));
    CHECK_FALSE(has_candidates(
        noise_of("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/")));
}

TEST_CASE("a log of repeated stack traces is told from an ordinary one") {
    const Data traces = stack_traces(1'000'000, 4);
    CHECK(detail::is_mostly_repeats(detail::as_uint8(traces)));
    const Data log = from_forms(1'000'000, {"& worker ^ sent ### rows\n"});
    CHECK_FALSE(detail::is_mostly_repeats(detail::as_uint8(log)));
}
