// Fields are folded, shared, joined and split where that makes them cheaper.
#include "support/catch.hpp"
#include "support/codec.hpp"
#include "support/structured.hpp"
#include "transforms/columns/cutters/cutters.hpp"
#include "transforms/columns/integers.hpp"
#include "transforms/columns/writer/simplify.hpp"

#include <set>

using namespace huff;
using namespace huff::test;

namespace {

class CutText {
public:
    /// The text has just the padding that is promised, so that ASan sees any read past that.
    CutText(const Data& original, std::string_view cutter)
        : padded_(slice(joined({original, Data(detail::value_padding, original.back())}), 0)) {
        text = detail::as_uint8(padded_).first(original.size());
        cut.reset(text.size());
        std::ranges::find(detail::cutters, cutter, &detail::Cutter::name)->cut(text, cut);
    }

    [[nodiscard]] std::size_t columns_in_use() const {
        const std::vector<std::uint32_t> sizes = cut.column_sizes();
        return static_cast<std::size_t>(
            std::count_if(sizes.begin() + 1, sizes.end(), [](auto size) { return size > 1; }));
    }

    /// The prefixes and values in a row, which must always give the text back.
    [[nodiscard]] bool spells_text() const {
        std::vector<std::uint8_t> spelled;
        for (std::size_t i = 0; i < cut.size; ++i) {
            const detail::Bytes prefix = cut.prefixes[cut.order[i]].text;
            const detail::Bytes value = text.subspan(cut.value(i).start, cut.value(i).length);
            spelled.insert(spelled.end(), prefix.begin(), prefix.end());
            spelled.insert(spelled.end(), value.begin(), value.end());
        }
        return std::ranges::equal(spelled, text.first(cut.end()));
    }

    /// Whether the tally has each field, and the prefixes in the order of their first use.
    [[nodiscard]] bool has_true_tally() const {
        std::vector<std::uint32_t> uses(cut.prefixes.size());
        std::vector<std::uint16_t> used;
        bool has_firsts = true;
        for (std::size_t i = 0; i < cut.size; ++i) {
            if (uses[cut.order[i]]++ == 0) {
                used.push_back(cut.order[i]);
                has_firsts = has_firsts && cut.prefixes[cut.order[i]].first_field == i;
            }
        }
        return has_firsts && used == cut.used &&
               std::ranges::equal(uses, cut.prefixes, {}, {}, &detail::Cut::Prefix::uses);
    }

    detail::Bytes text;
    detail::Cut cut;

private:
    Data padded_;
};

std::string letters_of(std::size_t number) {
    std::string letters;
    for (int i = 0; i < 4; ++i, number /= 26) {
        letters += static_cast<char>('a' + number % 26);
    }
    return letters;
}

/// A log with `kinds` of message, each `times` over.
Data messages(std::size_t kinds, std::size_t times) {
    Random random(1);
    std::string text;
    for (std::size_t i = 0; i < kinds * times; ++i) {
        text.append(std::to_string(i)).append(" saw ").append(letters_of(i % kinds)).append(" ");
        text.append(std::to_string(random.below(1000))).append(i % kinds % 2 == 0 ? "\n" : ".5\n");
    }
    return from_text(text);
}

/// Rows of a distance and the two airports between which it lies. If not `is_true`, the distance is
/// that of another route.
Data flights(std::size_t rows, bool is_true) {
    Random random(1);
    std::string text;
    for (std::size_t i = 0; i < rows; ++i) {
        const std::size_t from = random.below(24);
        const std::size_t to = random.below(24);
        const std::size_t route = is_true ? from * 24 + to : random.below(576);
        text.append(std::to_string(i)).append(",").append(std::to_string(100 + route * 7919 % 149));
        text.append(",").append(letters_of(from)).append(",").append(letters_of(to)).append("\n");
    }
    return from_text(text);
}

} // namespace

TEST_CASE("constant fields become part of the next prefix") {
    CutText log(from_forms(50'000, {"& host 10.0.0.7 port 443 sent ### bytes over ipv6\n"}), "log");
    const std::size_t before = log.cut.size;
    detail::fold_constant_fields(log.cut, log.text);
    CHECK(log.cut.size < before / 2);
    CHECK(log.spells_text());
}

TEST_CASE("constant fields that are too long for one prefix stay fields") {
    const std::string form = "^," + std::string(200, 'a') + "," + std::string(200, 'b') + ",##\n";
    CutText rows(from_forms(50'000, {form}), "comma-separated");
    detail::fold_constant_fields(rows.cut, rows.text);
    CHECK(rows.columns_in_use() == 3);
    CHECK(rows.spells_text());
}

TEST_CASE("rare columns share one for each shape of value") {
    CutText log(messages(500, 4), "log");
    CHECK(log.columns_in_use() > 500);
    detail::share_rare_columns(log.cut, log.text);
    CHECK(log.columns_in_use() == 3);
    CHECK(log.spells_text());
}

TEST_CASE("a log with more messages than a block has prefixes comes back") {
    const Data original = messages(7000, 4);
    CutText log(original, "log");
    detail::share_rare_columns(log.cut, log.text);
    const std::set<std::uint16_t> used(log.cut.order, log.cut.order + log.cut.size);
    CHECK(log.cut.prefixes.size() > detail::max_prefixes);
    CHECK(used.size() <= detail::max_prefixes);
    CHECK(log.spells_text());
    pack_checked(original);
}

TEST_CASE("columns that depend on each other are joined") {
    constexpr std::size_t rows = 30'000;
    CutText routes(flights(rows, true), "comma-separated");
    detail::join_dependent_columns(routes.cut, routes.text);
    CHECK(routes.columns_in_use() < 4);
    CHECK(routes.spells_text());
    // A route is one of 576, which takes 9.2 bits.
    CHECK(8 * pack_checked(flights(rows, true)).size() < rows * 11);
}

TEST_CASE("independent columns stay apart, even if their values come in bursts") {
    CutText unrelated(flights(30'000, false), "comma-separated");
    detail::join_dependent_columns(unrelated.cut, unrelated.text);
    CHECK(unrelated.columns_in_use() == 4);

    Random random(1);
    std::string text;
    for (std::size_t x = 500'000, y = 900'000; text.size() < 600'000;) {
        x += random.below(60);
        y -= random.below(60);
        const std::string point = std::to_string(x) + "," + std::to_string(y) + "\n";
        text.append(point).append("1,1\n").append(point);
    }
    CutText points(from_text(text), "comma-separated");
    detail::join_dependent_columns(points.cut, points.text);
    CHECK(points.columns_in_use() == 2);
}

TEST_CASE("a number at either end of a name is cut from it") {
    const auto size_of = [](std::string_view form) {
        return pack_checked(from_forms(200'000, {form})).size();
    };
    CHECK(size_of("<c r=\"A^\"><v>~</v></c>\n") < size_of("<c r=\"^\"><v>~</v></c>\n") * 110 / 100);
    CHECK(size_of("~,^ Main Street,~\n") < size_of("~,^,Main Street,~\n") * 110 / 100);
    CHECK(size_of("~,12345678901234567890^,~\n") <
          size_of("~,1234567890,1234567890^,~\n") * 110 / 100);
}

TEST_CASE("digits that are repeated in other columns are left to matches") {
    Random random(1);
    std::string once;
    std::string thrice;
    for (int i = 0; i < 3000; ++i) {
        const std::string id = std::to_string(10'000'000'000 + random.next() % 80'000'000'000);
        once.append("quake,https://example.org/map/ci").append(id).append(",x,y\n");
        thrice.append("quake,https://example.org/map/ci").append(id);
        thrice.append(",https://example.org/detail/ci")
            .append(id)
            .append(",ci")
            .append(id)
            .append("\n");
    }
    CHECK(pack_checked(from_text(thrice)).size() < pack(from_text(once)).size() * 5 / 2);
}

TEST_CASE("any cutter on any text leaves fields that spell it") {
    constexpr std::string_view signs{"\"\"''\\,;|\t  \n\n\r<>[]{}()::@+--..0011aN\0", 36};
    Random random(1);
    std::size_t fields = 0;
    for (const auto generate :
         {json_lines, json_map, xml, sql_dump, log_lines, fastq, svg_paths, yaml, utf16_table}) {
        for (const std::size_t spacing : {1U, 8U, 2000U}) {
            for (const detail::Cutter& cutter : detail::cutters) {
                Data original = generate(1 + random.below(std::size_t{4} << random.below(14)), 1);
                for (std::size_t at = 0; at < original.size(); at += 1 + random.below(spacing)) {
                    original[at] = static_cast<std::byte>(signs[random.below(signs.size())]);
                }
                CAPTURE(cutter.name, spacing, original.size());
                CutText any(original, cutter.name);
                CHECK(any.has_true_tally());
                detail::fold_constant_fields(any.cut, any.text);
                detail::share_rare_columns(any.cut, any.text);
                detail::join_dependent_columns(any.cut, any.text);
                CHECK(any.spells_text());
                CHECK(any.has_true_tally());
                fields += any.cut.size;
            }
        }
    }
    CHECK(fields > 20'000);
}

TEST_CASE("among plain rows, one with quoted delimiters or another line end is cut like them") {
    Random random(1);
    std::string text;
    std::size_t rows = 0;
    for (; text.size() < 200'000; ++rows) {
        text += std::to_string(random.below(100'000));
        text += random.below(300) == 0 ? ",\"a,b,c\nd\"," : ",plain,";
        text += std::string(random.below(200) == 0 ? 300 : 2, 'x');
        text += rows / 1000 % 2 == 0 || random.below(400) == 0 ? "\n" : "\r\n";
    }
    const CutText table(from_text(text), "comma-separated");
    CHECK(table.cut.lines == rows);
    CHECK(table.cut.size == 3 * rows);
    CHECK(table.spells_text());
    CHECK(table.has_true_tally());
}

TEST_CASE("integers of every width come back from their symbols and raw bits") {
    Random random(1);
    for (unsigned width = 1; width <= 56; ++width) {
        const std::uint64_t largest = (std::uint64_t{1} << width) - 1;
        std::vector<std::uint64_t> integers{largest, detail::passed_on<std::uint64_t>};
        while (integers.size() < 300) {
            integers.push_back((largest - random.below(4)) & largest >> random.below(width));
        }
        const unsigned precision = detail::precision_for(largest, 4);
        std::vector<std::uint8_t> symbols(integers.size());
        std::vector<std::uint8_t> bits(8 * integers.size() + 8);
        const std::size_t count = detail::write_integers<std::uint64_t>(
            integers, largest, precision, symbols.data(), bits.data(), 0);
        std::vector<std::uint64_t> back(integers.size());
        CAPTURE(width);
        CHECK(detail::read_integers(symbols, precision, bits.data(), count, 0, back.data()) ==
              count);
        CHECK(symbols[1] == detail::passed_on_symbol);
        integers[1] = 0;
        CHECK(back == integers);
    }
}
