// Text that is made of records is found from its bytes, shrinks, and comes back exactly.
#include "support/catch.hpp"
#include "support/codec.hpp"
#include "support/structured.hpp"
#include "transforms/columns/cutters/cutters.hpp"

#include <functional>

using namespace huff;
using namespace huff::test;

namespace {

constexpr std::size_t text_size = 100'000;

struct Sample {
    std::string name;
    Data data;
};

/// Each is named after the cutter that should win.
std::vector<Sample> one_of_each_syntax(std::size_t size) {
    return {{"comma-separated", table(size)},
            {"tab-separated", table(size, 2, '\t')},
            {"tab-separated", utf16_table(size)},
            {"semicolon-separated", table(size, 3, ';')},
            {"bar-separated", table(size, 4, '|')},
            {"space-separated", table(size, 5, ' ')},
            {"colon-separated", from_forms(size, {"~:x:^:~:/home/~:/bin/~\n"})},
            {"JSON", json_lines(size)},
            {"JSON", json_indented(size)},
            {"JSON", json_minified(size)},
            {"JSON map", json_map(size)},
            {"XML", xml(size)},
            {"SQL", sql_dump(size)},
            {"log", log_lines(size)},
            {"FASTQ", fastq(size)},
            {"coordinates", svg_paths(size)},
            {"key-value", yaml(size)}};
}

/// `write(row, number)` gives the text of each row.
Data written(const std::vector<Row>& rows,
             const std::function<std::string(Row, std::size_t)>& write) {
    std::string text;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        text += write(rows[i], i);
    }
    return from_text(text);
}

Data with_line_end(const std::vector<Row>& rows, const std::string& line_end) {
    return written(rows, [&](const Row& row, std::size_t) { return line_of(row) + line_end; });
}

std::string quoted_field(const std::string& field) {
    return std::string(1, '"').append(field).append(1, '"');
}

} // namespace

TEST_CASE("every syntax is cut into columns, which clearly beat matches") {
    for (const auto& [name, original] : one_of_each_syntax(text_size)) {
        CAPTURE(name);
        for (const Level level : {Level::normal, Level{6}}) {
            const Data packed = pack_checked(original, {level});
            CHECK(bytes_of_kind(packed, "columns") > original.size() * 9 / 10);
            CHECK(packed.size() < pack(original, {.level = level, .format = 2}).size() * 85 / 100);
        }
    }
}

TEST_CASE("each cutter wins on its own syntax") {
    const std::vector<Sample> samples = one_of_each_syntax(text_size);
    for (const auto& [name, original] : samples) {
        CHECK(winning_cutter(original) == name);
    }
    for (const detail::Cutter& cutter : detail::cutters) {
        CAPTURE(cutter.name);
        CHECK(std::ranges::count(samples, cutter.name, &Sample::name) > 0);
    }
}

TEST_CASE("records are found in the middle of other data, also from a pipe") {
    for (const auto& [name, records] : one_of_each_syntax(3 * text_size)) {
        CAPTURE(name);
        const Data original = joined({uniform(70'001), records, prose(70'000)});
        PipeSource in(original, 5000);
        DataSink out;
        compress(in, out);
        CHECK(same(out.data, pack_checked(original)));
        CHECK(bytes_of_kind(out.data, "columns") > records.size() / 2);
    }
}

TEST_CASE("a survey tells what the columns hold") {
    const TableShape shape = survey_of(pack(table(text_size))).table;
    CHECK(shape.original_bytes == text_size);
    CHECK(shape.numbers + shape.repeated_values == 10);
    CHECK(shape.numbers >= 6); // So few dates may go either way.
    CHECK(shape.repeated_values >= 3);
    CHECK(shape.text == 0);
    CHECK(survey_of(pack(prose(text_size))).table.original_bytes == 0);
}

TEST_CASE("numbers come back to the byte, however they are written") {
    // Each # stands for a random digit.
    const std::vector<Row> forms{
        {"00###"},
        {"+###", "-###"},
        {"-0", "0", "-0.0", "0.0", "-#", "-0.##", "+0"},
        {"#.#0", "#.##", "#.", ".##", "#.#", "#"},
        {"#.###e-0#", "#.###E+##", "#e#"},
        {"###,##", "-##,#", "#.###,##"},
        {"20##-##-##", "##/##/####"},
        {"2024-0#-1#T##:##:##.###Z"},
        {"$##.##", "##%", "\"###\""},
        {"##################", "###################", "-###################"},
        {"922337203685477580#", "-922337203685477580#", "1844674407370955161#"},
        {"##############################"},
        {"##.###############", "0.######################", "4#.##000000000000#"},
        {"###", "###", "###", "", "NaN", "-", "0x##", " ##", "## ", "--#", "#.#.#"},
    };
    Random random(1);
    const auto fill = [&](const Row& choices) {
        std::string value = choices[random.below(choices.size())];
        for (char& c : value) {
            c = c == '#' ? static_cast<char>('0' + random.below(10)) : c;
        }
        return value;
    };
    for (const Row& form : forms) {
        CAPTURE(form);
        const Data original = written(sales(600), [&](Row row, std::size_t) {
            row[6] = fill(form);
            row[7] = fill({form[0]});
            row[8] = fill(random.below(8) == 0 ? forms[random.below(forms.size())] : form);
            return line_of(row, ";") + '\n';
        });
        for (const Level level : {Level::normal, Level::best}) {
            CHECK(blocks_of_kind(pack_checked(original, {level}), "columns") > 0);
        }
    }
}

TEST_CASE("the form in which a table was saved costs at most 15%") {
    const std::vector<Row> rows = sales(3000);
    const Data plain = with_line_end(rows, "\n");
    Random random(1);
    const auto changed = [&](std::size_t one_in, const std::function<void(Row&)>& change) {
        return written(rows, [&](Row row, std::size_t) {
            if (random.below(one_in) == 0) {
                change(row);
            }
            return line_of(row) + '\n';
        });
    };
    const auto add_to_city = [&](const char* more) {
        return changed(1, [more](Row& row) { row[3] = quoted_field(row[3] + more); });
    };
    const std::vector<Sample> forms{
        {"CRLF", with_line_end(rows, "\r\n")},
        {"lone CR", with_line_end(rows, "\r")},
        {"a blank line after each row", with_line_end(rows, "\n\n")},
        {"the same with CRLF", with_line_end(rows, "\r\n\r\n")},
        {"byte-order mark", joined({from_text("\xEF\xBB\xBF"), plain})},
        {"title rows", joined({from_text("Sales, by day\nAll shops\n\n"), plain})},
        {"some blank lines", changed(30, [](Row& row) { row.back() += '\n'; })},
        {"a few short rows", changed(50, [](Row& row) { row.pop_back(); })},
        {"some short rows", changed(18, [](Row& row) { row.pop_back(); })},
        {"many short rows", changed(4, [](Row& row) { row.pop_back(); })},
        {"some long rows", changed(18, [](Row& row) { row.emplace_back("note"); })},
        {"all quoted",
         changed(1, [](Row& row) { std::ranges::transform(row, row.begin(), quoted_field); })},
        {"delimiters in quotes", add_to_city(", centre")},
        {"line breaks in quotes", add_to_city("\ncentre")},
        {"quotes in quotes", add_to_city(R"( ""centre"")")},
        {"a start in mid-line", slice(plain, 17)},
    };
    const std::size_t limit = pack(plain).size() * 115 / 100;
    for (const auto& [name, original] : forms) {
        CAPTURE(name);
        CHECK(pack_checked(original).size() <= limit);
    }
}

TEST_CASE("columns that are aligned with spaces are found") {
    const Data original = written(sales(2000), [](Row row, std::size_t) {
        for (std::string& field : row) {
            field.insert(0, 11 - field.size(), ' ');
        }
        return line_of(row, "") + '\n';
    });
    CHECK(pack_checked(original).size() < pack(original, {.format = 2}).size() * 85 / 100);
}

TEST_CASE("malformed records come back as they were") {
    constexpr std::string_view troublemakers{"\"\"''\\,;\t \n\r<>[]{}():@+-.0\0\xFF", 27};
    Random random(1);
    std::size_t cut_into_columns = 0;
    for (const auto& [name, records] : one_of_each_syntax(40'000)) {
        for (const std::size_t spacing : {40U, 400U, 4000U}) {
            CAPTURE(name, spacing);
            Data original = slice(records, random.below(100));
            for (std::size_t at = 0; at < original.size(); at += 1 + random.below(2 * spacing)) {
                original[at] =
                    static_cast<std::byte>(troublemakers[random.below(troublemakers.size())]);
            }
            cut_into_columns += blocks_of_kind(pack_checked(original), "columns") > 0 ? 1U : 0U;
        }
        // A quote that never closes, and a line that never ends.
        pack_checked(joined({records, from_text("\"'<"), Data(6000, std::byte{' '}), records,
                             Data(6000, std::byte{'7'})}));
    }
    CHECK(cut_into_columns >= 25);
}

TEST_CASE("columns are not used where matches are smaller") {
    for (const std::size_t size : {3000U, 30'000U, 100'000U}) {
        CAPTURE(size);
        const Data once = table(size);
        Data original;
        while (original.size() < 600'000) {
            original.insert(original.end(), once.begin(), once.end());
        }
        CHECK(pack_checked(original).size() <= pack(original, {.format = 2}).size() * 102 / 100);
    }
}

TEST_CASE("options for older readers, and those without matches, write none of the new kinds") {
    const Data original = joined({table(text_size), x86_64_code(text_size)});
    const auto version_of = [](const Data& packed) { return std::to_integer<int>(packed[4]) >> 4; };
    CHECK(version_of(pack(original)) == 3);
    for (const Options& options : {Options{.format = 2}, Options{.level = Level::best, .format = 2},
                                   Options{Level{2}}, Options{.matches = false}}) {
        const Data packed = pack_checked(original, options);
        CHECK(version_of(packed) == 2);
        for (const std::string_view kind : {"columns", "calls", "sorted"}) {
            CHECK(blocks_of_kind(packed, kind) == 0);
        }
    }
    CHECK(version_of(pack(table(2000))) == 2);
    CHECK(version_of(pack(table(30'000))) == 3);
}
