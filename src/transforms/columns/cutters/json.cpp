// JSON, whether indented, minified or one record to a line. Keys go into the prefixes.
#include "transforms/columns/cutters/cutters.hpp"
#include "transforms/columns/cutters/token_cutter.hpp"

namespace huff::detail {
namespace {

enum class Keys {
    name_values,  ///< As in a list of records.
    name_objects, ///< The key of an object is a value itself, as in a map from names to records.
};

template <Keys Role>
class JsonLexer {
public:
    /// Coordinates and other short tuples get a column for each place.
    static constexpr size_t next_place(size_t place, Bytes /*prefix*/, ValueKind kind) {
        constexpr size_t last_place = 7;
        return kind == ValueKind::quoted ? 0 : std::min(place + 1, last_place);
    }

    JsonLexer(Bytes text, Cut& cut) : text_(text) {
        std::tie(quotes_, stops_) =
            cut.marks.scan(text, {ByteSet("\"\n")}, {ByteSet(",]} \t\r\n")});
    }

    [[nodiscard]] FoundValue find_value(size_t at, ValueKind last) const {
        FoundValue found;
        for (at += last == ValueKind::quoted ? 1 : 0;
             at < text_.size() && !starts_value(at, ValueKind::bare); ++at) {
            found.starts_list |= text_[at] == '[';
            if (text_[at] != '"') {
                continue;
            }
            if (starts_value(at + 1, ValueKind::quoted)) {
                found.kind = ValueKind::quoted;
                ++at;
                break;
            }
            const size_t end = value_end(at + 1, ValueKind::quoted);
            found.name = text_.subspan(at, end - at);
            at = end;
        }
        found.start = at;
        return found;
    }

    [[nodiscard]] bool starts_value(size_t at, ValueKind kind) const {
        static constexpr ByteSet structure("\"{}[],: \t\r\n");
        const uint8_t* const text = text_.data();
        if (kind == ValueKind::bare) {
            return !structure.contains(text[at]);
        }
        const auto skip_space = [](const uint8_t* from) { return from + (*from == ' ' ? 1 : 0); };
        const uint8_t* const after = skip_space(text + value_end(at, kind) + 1);
        // A key that starts with a digit is always data, such as the number of a record.
        return *after != ':' || is_digit(text[at]) ||
               (Role == Keys::name_objects && *skip_space(after + 1) == '{');
    }

    [[nodiscard]] size_t value_end(size_t start, ValueKind kind) const {
        return kind == ValueKind::bare ? stops_.next(start) : end_of_string(text_, quotes_, start);
    }

private:
    Bytes text_;
    Marks quotes_;
    Marks stops_;
};

} // namespace

bool suits_json(const Glance& glance) {
    const Histogram& counts = glance.counts;
    // A value in a table may hold JSON, but then its quotes are doubled, and in SQL escaped.
    const bool has_keys = glance.occurrences("\":") + glance.occurrences("\" :") >=
                          2 + glance.occurrences("\"\":") + glance.occurrences("\\\":");
    const bool has_tuples = counts['['] >= 6 && counts[','] >= counts['['] &&
                            4 * glance.digits >= glance.piece.size() - counts[' '];
    // Long strings may fill the piece, but then a record may start the next line.
    const Bytes line = after_line(piece_at(glance.text, 0, Glance::reach));
    const bool has_record_lines =
        line.size() > 2 && line[0] == '{' && line[line[1] == ' ' ? 2 : 1] == '"';
    return has_keys || has_tuples || has_record_lines;
}

bool suits_json_map(const Glance& glance) {
    return glance.occurrences("\":{") + glance.occurrences("\": {") >= 1;
}

void cut_json(Bytes text, Cut& cut) {
    cut_tokens<JsonLexer<Keys::name_values>>(text, cut);
}

void cut_json_map(Bytes text, Cut& cut) {
    cut_tokens<JsonLexer<Keys::name_objects>>(text, cut);
}

} // namespace huff::detail
