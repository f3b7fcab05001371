// Random numbers are drawn only in separate statements or in braces, where their order is defined.
#include "support/structured.hpp"

#include <algorithm>
#include <array>

namespace huff::test {
namespace {

constexpr std::array<std::string_view, 10> headings{
    "id", "date", "time", "city", "product", "state", "count", "price", "balance", "customer"};

std::string concatenated(std::initializer_list<std::string_view> parts) {
    std::string text;
    for (const std::string_view part : parts) {
        text += part;
    }
    return text;
}

std::string digits(std::size_t number, std::size_t width = 1) {
    std::string text = std::to_string(number);
    return text.insert(0, width - std::min(width, text.size()), '0');
}

std::string money(std::size_t cents) {
    return concatenated({digits(cents / 100), ".", digits(cents % 100, 2)});
}

std::string date_of(std::size_t seconds) {
    const std::size_t days = seconds / 86'400;
    return concatenated({digits(2021 + days / 336), "-", digits(1 + days / 28 % 12, 2), "-",
                         digits(1 + days % 28, 2)});
}

std::string time_of(std::size_t seconds) {
    return concatenated({digits(seconds / 3600 % 24, 2), ":", digits(seconds / 60 % 60, 2), ":",
                         digits(seconds % 60, 2)});
}

std::string one_of(Random& random, std::initializer_list<std::string_view> words) {
    return std::string(words.begin()[random.below(words.size())]);
}

class Shop {
public:
    explicit Shop(std::uint64_t seed) : random_(seed) {}

    Row next_sale() {
        seconds_ += random_.below(200);
        balance_ = balance_ + random_.below(400) - 199;
        return {digits(++id_),
                date_of(seconds_),
                time_of(seconds_),
                one_of(random_, {"Lisbon", "Oslo", "Nairobi", "Lima", "Osaka", "Perth", "Quebec"}),
                one_of(random_, {"kettle", "lamp", "umbrella", "notebook", "bicycle", "chair"}),
                one_of(random_, {"paid", "paid", "shipped", "returned"}),
                digits(1 + random_.below(2000)),
                money(random_.below(50'000)),
                money(balance_),
                digits(100'000 + random_.below(60'000))};
    }

private:
    Random random_;
    std::size_t id_ = 1000;
    std::size_t seconds_ = 0;
    std::size_t balance_ = 5'000'000;
};

/// Appends `next()` to `text` until there is enough.
template <class Next>
Data repeat(std::size_t size, std::string text, Next next) {
    while (text.size() < size) {
        text += next();
    }
    text.resize(size);
    return from_text(text);
}

/// With quotes around the date, the time and the words.
Row with_strings_quoted(Row sale, std::string_view quote) {
    for (std::size_t i = 1; i <= 5; ++i) {
        sale[i] = concatenated({quote, sale[i], quote});
    }
    return sale;
}

std::string json_members(const Row& sale, std::string_view colon, std::string_view comma) {
    Row members = with_strings_quoted(sale, "\"");
    for (std::size_t i = 0; i < members.size(); ++i) {
        members[i] = concatenated({"\"", headings[i], "\"", colon, members[i]});
    }
    return line_of(members, comma);
}

void push(Data& data, std::uint64_t value, std::size_t bytes) {
    for (std::size_t i = 0; i < bytes; ++i) {
        data.push_back(static_cast<std::byte>(value >> (8 * i)));
    }
}

/// The start of one of 256 functions, the first ones more often.
std::size_t callee(Random& random, std::size_t code_size) {
    const std::size_t limit = 1 + random.below(256);
    return random.below(limit) * (code_size / 256) / 16 * 16;
}

} // namespace

std::vector<Row> sales(std::size_t rows, std::uint64_t seed) {
    Shop shop(seed);
    std::vector<Row> all(rows);
    std::ranges::generate(all, [&] { return shop.next_sale(); });
    return all;
}

std::string line_of(const Row& row, std::string_view delimiter) {
    std::string line;
    for (const std::string& field : row) {
        line += &field == row.data() ? std::string_view() : delimiter;
        line += field;
    }
    return line;
}

Data table(std::size_t size, std::uint64_t seed, char delimiter) {
    Shop shop(seed);
    const auto line = [&](const Row& row) { return line_of(row, {&delimiter, 1}) + '\n'; };
    return repeat(size, line(Row(headings.begin(), headings.end())),
                  [&] { return line(shop.next_sale()); });
}

Data json_lines(std::size_t size, std::uint64_t seed) {
    Shop shop(seed);
    return repeat(size, "", [&] {
        return concatenated({"{", json_members(shop.next_sale(), ": ", ", "), "}\n"});
    });
}

Data json_indented(std::size_t size, std::uint64_t seed) {
    Shop shop(seed);
    return repeat(size, "[\n", [&] {
        return concatenated(
            {"  {\n    ", json_members(shop.next_sale(), ": ", ",\n    "), "\n  },\n"});
    });
}

Data json_minified(std::size_t size, std::uint64_t seed) {
    Shop shop(seed);
    return repeat(size, "[", [&] {
        return concatenated({"{", json_members(shop.next_sale(), ":", ","), "},"});
    });
}

Data xml(std::size_t size, std::uint64_t seed) {
    Shop shop(seed);
    return repeat(size, "<?xml version=\"1.0\"?>\n<sales>\n", [&] {
        const Row sale = shop.next_sale();
        std::string element =
            concatenated({"  <sale id=\"", sale[0], "\" date=\"", sale[1], "\">\n"});
        for (std::size_t i = 2; i < sale.size(); ++i) {
            element += concatenated({"    <", headings[i], ">", sale[i], "</", headings[i], ">\n"});
        }
        return element + "  </sale>\n";
    });
}

Data sql_dump(std::size_t size, std::uint64_t seed) {
    Shop shop(seed);
    return repeat(size, "BEGIN TRANSACTION;\n", [&] {
        return concatenated({"INSERT INTO sales VALUES(",
                             line_of(with_strings_quoted(shop.next_sale(), "'")), ");\n"});
    });
}

Data log_lines(std::size_t size, std::uint64_t seed) {
    Random random(seed);
    std::size_t millis = 0;
    std::size_t request = 70'000;
    const auto number = [&](std::size_t limit) { return digits(random.below(limit)); };
    const auto message = [&] {
        switch (random.below(4)) {
        case 0:
            return concatenated(
                {"INFO accepted a connection from 10.0.0.", number(200), " port ", number(60'000)});
        case 1:
            return concatenated({"WARN the queue holds ", number(500), " jobs"});
        default:
            return concatenated({"INFO request ", digits(++request), " sent ", number(9000),
                                 " bytes in ", number(300), " ms to the client"});
        }
    };
    return repeat(size, "", [&] {
        millis += random.below(900);
        return concatenated({date_of(millis / 1000), " ", time_of(millis / 1000), ".",
                             digits(millis % 1000, 3), " ", message(), "\n"});
    });
}

Data fastq(std::size_t size, std::uint64_t seed) {
    constexpr std::size_t length = 76;
    Random random(seed);
    std::size_t read = 0;
    return repeat(size, "", [&] {
        std::string bases;
        std::string qualities;
        for (std::size_t i = 0; i < length; ++i) {
            bases += "ACGT"[random.below(4)];
            qualities += "IIIIIIIIHHHGGFC#"[random.below(16)];
        }
        return concatenated({"@run7.", digits(++read), " lane:3:", digits(random.below(2000)), ":",
                             digits(random.below(2000)), "\n", bases, "\n+\n", qualities, "\n"});
    });
}

Data from_forms(std::size_t size, std::initializer_list<std::string_view> forms,
                std::uint64_t seed) {
    Random random(seed);
    std::size_t number = 1000;
    std::size_t seconds = 0;
    return repeat(size, "", [&] {
        ++number;
        seconds += random.below(40);
        std::string record;
        for (const char c : one_of(random, forms)) {
            record += c == '#'   ? digits(random.below(10))
                      : c == '~' ? one_of(random, {"amber", "birch", "coral", "dune", "elm", "fern",
                                                   "granite", "heath", "iris", "jade", "kelp"})
                      : c == '^' ? digits(number)
                      : c == '&' ? concatenated({date_of(seconds), "T", time_of(seconds)})
                                 : std::string(1, c);
        }
        return record;
    });
}

Data svg_paths(std::size_t size, std::uint64_t seed) {
    Random random(seed);
    std::size_t x = 5'000'000;
    std::size_t y = 2'000'000;
    return repeat(size, "<svg>\n", [&] {
        std::string path = "<path d=\"M";
        for (int i = 0; i < 400; ++i) {
            x = x + random.below(61) - 30;
            y = y + random.below(61) - 30;
            path += concatenated({i % 3 == 1 ? " C " : " ", money(x), ",", money(y)});
        }
        return path + "\"/>\n";
    });
}

Data json_map(std::size_t size, std::uint64_t seed) {
    Shop shop(seed);
    Random random(seed);
    return repeat(size, "{\n", [&] {
        std::string name;
        for (std::size_t length = 8 + random.below(8); length > 0; --length) {
            name += static_cast<char>('a' + random.below(26));
        }
        const Row sale = shop.next_sale();
        return concatenated({"\"", name, "\": {\"city\": \"", sale[3], "\", \"product\": \"",
                             sale[4], "\", \"id\": ", sale[0], "},\n"});
    });
}

Data yaml(std::size_t size, std::uint64_t seed) {
    return from_forms(size, {"- name: ~\n  colour: ~\n  parts:\n    outer: ~\n    inner: ~\n"},
                      seed);
}

Data utf16_table(std::size_t size, std::uint64_t seed) {
    Data wide;
    for (const std::byte letter : table(size / 2 + 1, seed, '\t')) {
        push(wide, std::to_integer<std::uint64_t>(letter), 2);
    }
    return slice(wide, 0, size);
}

Data x86_64_code(std::size_t size, Linked linked) {
    // Each has three bytes: moves, tests and sums of registers, and loads from the stack frame.
    constexpr std::array<std::uint32_t, 8> instructions{0xC78948, 0xDF8948, 0xC08548, 0xEE8948,
                                                        0xD80148, 0xFC458B, 0xF84589, 0xE7894C};
    Random random(1);
    Data code;
    while (code.size() < size) {
        for (std::size_t i = 2 + random.below(12); i > 0; --i) {
            push(code, instructions[random.below(instructions.size())], 3);
        }
        push(code, 0xE8, 1);
        push(code, linked == Linked::yes ? callee(random, size) - (code.size() + 4) : 0, 4);
    }
    code.resize(size);
    return code;
}

Data arm64_code(std::size_t size, Linked linked) {
    constexpr std::array<std::uint32_t, 8> instructions{0xAA1303E0, 0xAA0003F3, 0xF9400260,
                                                        0x91002273, 0xA9BE7BFD, 0x910003FD,
                                                        0xA8C27BFD, 0xD65F03C0};
    constexpr std::uint32_t branch_and_link = 0x94000000;
    Random random(1);
    Data code;
    while (code.size() < size) {
        for (std::size_t i = 2 + random.below(12); i > 0; --i) {
            push(code, instructions[random.below(instructions.size())], 4);
        }
        const std::size_t distance = linked == Linked::yes ? callee(random, size) - code.size() : 0;
        push(code, branch_and_link | (distance / 4 & 0x03FFFFFF), 4);
    }
    code.resize(size);
    return code;
}

} // namespace huff::test
