// Dumps of databases. The values are those in the tuples of INSERT statements, and the text before
// a statement's first tuple serves as their name.
#include "transforms/columns/cutters/cutters.hpp"
#include "transforms/columns/cutters/token_cutter.hpp"

namespace huff::detail {
namespace {

class SqlLexer {
public:
    static constexpr size_t next_place(size_t place, Bytes /*prefix*/, ValueKind /*kind*/) {
        constexpr size_t last_place = 127; // Few tables are wider.
        return std::min(place + 1, last_place);
    }

    SqlLexer(Bytes text, Cut& cut) : text_(text) {
        std::tie(quotes_, stops_) = cut.marks.scan(text, {ByteSet("'\n")}, {ByteSet(",)\n")});
    }

    [[nodiscard]] FoundValue find_value(size_t at, ValueKind last) const {
        constexpr size_t min_statement_size = 16;
        FoundValue found;
        size_t line = at;
        bool expects_value = false;
        for (at += last == ValueKind::quoted ? 1 : 0; at < text_.size(); ++at) {
            const uint8_t byte = text_[at];
            if (expects_value && (byte == '\'' || starts_value(at, ValueKind::bare))) {
                found.kind = byte == '\'' ? ValueKind::quoted : ValueKind::bare;
                break;
            }
            line = byte == '\n' ? at : line;
            if (byte == '(') {
                found.starts_list = true;
                found.name =
                    at - line >= min_statement_size ? text_.subspan(line, at - line) : found.name;
            }
            // SQL Server puts an N before its strings.
            expects_value =
                byte == '(' || byte == ',' || (expects_value && (is_space(byte) || byte == 'N'));
        }
        found.start = at + (found.kind == ValueKind::quoted ? 1 : 0);
        return found;
    }

    [[nodiscard]] bool starts_value(size_t at, ValueKind kind) const {
        const uint8_t* const first = text_.data() + at;
        return kind == ValueKind::quoted || is_digit(*first) || *first == '-' ||
               std::memcmp(first, "NULL", 4) == 0;
    }

    [[nodiscard]] size_t value_end(size_t start, ValueKind kind) const {
        if (kind == ValueKind::bare) {
            return stops_.next(start);
        }
        size_t end = end_of_string(text_, quotes_, start);
        // A doubled quote stands for one.
        while (end + 2 < text_.size() && text_[end] == '\'' && text_[end + 1] == '\'') {
            end = end_of_string(text_, quotes_, end + 2);
        }
        return end;
    }

private:
    Bytes text_;
    Marks quotes_;
    Marks stops_;
};

} // namespace

bool suits_sql(const Glance& glance) {
    const size_t tuples = glance.occurrences("),(") + glance.occurrences("),\n(") +
                          glance.occurrences("),\r\n(") + glance.occurrences("), (") +
                          glance.occurrences("VALUES");
    const size_t strings = glance.occurrences("','") + glance.occurrences("', '");
    return glance.counts[','] >= 4 && (tuples >= 2 || (tuples == 1 && strings > 0));
}

void cut_sql(Bytes text, Cut& cut) {
    cut_tokens<SqlLexer>(text, cut);
}

} // namespace huff::detail
