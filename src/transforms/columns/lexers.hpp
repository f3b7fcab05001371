// What the token cutter needs to know of JSON, XML, SQL and logs: where values start and end, and
// which name they have. None of this validates; text that breaks a syntax is only cut less well.
//
// find_value() scans byte by byte from the end of one value to the start of the next.
// starts_value() and value_end() must be quick, as they run for every field. Unnamed values get a
// column for each place after the last name, and those from last_place() on share one.
#pragma once

#include "transforms/columns/cut.hpp"
#include "transforms/columns/digits.hpp"

namespace huff::detail {

enum class ValueKind : uint8_t {
    bare,   ///< A number or a word; in XML, the text between two tags.
    quoted, ///< Its quotes belong to the prefixes around it.
    empty,  ///< It ends a line of a log that has no further value.
};

/// The next value, and what the text before it says about its column.
struct FoundValue {
    size_t start = 0;
    ValueKind kind = ValueKind::bare;
    Bytes name = {};          ///< If empty, the value has the name of the one before.
    bool starts_list = false; ///< Unnamed values are told apart by their place in a list.
};

constexpr bool is_space(uint8_t byte) {
    return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r';
}

constexpr bool is_letter(uint8_t byte) {
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

/// The end of a string whose quote may be escaped by a backslash. `stops` marks the quotes.
inline size_t end_of_string(Bytes text, const MarkMap& stops, size_t start) {
    size_t end = stops.next(start);
    while (end > start && text[end - 1] == '\\' && end < text.size())
        [[unlikely]] {
            size_t first = end - 1;
            while (first > start && text[first - 1] == '\\') {
                --first;
            }
            if ((end - first) % 2 == 0) {
                break;
            }
            end = stops.next(end + 1);
        }
    return end;
}

class JsonLexer {
public:
    /// Coordinates and other short tuples get a column for each place.
    static constexpr size_t last_place(ValueKind kind) { return kind == ValueKind::quoted ? 0 : 7; }

    JsonLexer(Bytes text, Cut& cut) : text_(text), quotes_(cut.marks[0]), stops_(cut.marks[1]) {
        cut.marks[0].scan(text, ByteSet("\"\n"));
        cut.marks[1].scan(text, ByteSet(",]} \t\r\n"));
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
        // A key that starts with a digit is data, such as the number of a record.
        const uint8_t* const after = text + value_end(at, kind) + 1;
        return after[after[0] == ' ' ? 1 : 0] != ':' || is_digit(text[at]);
    }

    [[nodiscard]] size_t value_end(size_t start, ValueKind kind) const {
        return kind == ValueKind::bare ? stops_.next(start) : end_of_string(text_, quotes_, start);
    }

private:
    Bytes text_;
    const MarkMap& quotes_;
    const MarkMap& stops_;
};

/// The values are the attributes, and the text between tags.
class XmlLexer {
public:
    static constexpr size_t last_place(ValueKind /*kind*/) { return 0; }

    XmlLexer(Bytes text, Cut& cut) : text_(text), quotes_(cut.marks[0]), tags_(cut.marks[1]) {
        cut.marks[0].scan(text, ByteSet("\"<"));
        cut.marks[1].scan(text, ByteSet("<"));
    }

    [[nodiscard]] FoundValue find_value(size_t at, ValueKind last) const {
        bool is_in_tag = last == ValueKind::quoted;
        size_t name = at;
        for (at += is_in_tag ? 1 : 0; at < text_.size(); ++at) {
            const uint8_t byte = text_[at];
            if (is_in_tag && byte == '"') {
                return {at + 1, ValueKind::quoted, text_.subspan(name, at - name)};
            }
            if (!is_in_tag && starts_value(at, ValueKind::bare)) {
                return {at, ValueKind::bare, text_.subspan(name, at - name)};
            }
            name = byte == '<' ? at : name;
            is_in_tag = byte == '<' || (is_in_tag && byte != '>');
        }
        return {at};
    }

    [[nodiscard]] bool starts_value(size_t at, ValueKind kind) const {
        const uint8_t byte = text_.data()[at];
        return kind == ValueKind::quoted || (byte != '<' && !is_space(byte));
    }

    [[nodiscard]] size_t value_end(size_t start, ValueKind kind) const {
        return (kind == ValueKind::bare ? tags_ : quotes_).next(start);
    }

private:
    Bytes text_;
    const MarkMap& quotes_;
    const MarkMap& tags_;
};

/// The values are those in the tuples of INSERT statements. The text before a statement's first
/// tuple serves as their name.
class SqlLexer {
public:
    static constexpr size_t last_place(ValueKind /*kind*/) { return 127; }

    SqlLexer(Bytes text, Cut& cut) : text_(text), quotes_(cut.marks[0]), stops_(cut.marks[1]) {
        cut.marks[0].scan(text, ByteSet("'\n"));
        cut.marks[1].scan(text, ByteSet(",)\n"));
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
    const MarkMap& quotes_;
    const MarkMap& stops_;
};

/// In a log, the words with digits in them vary, and the words between them say what they mean.
class LogLexer {
public:
    static constexpr size_t last_place(ValueKind /*kind*/) { return 15; }

    LogLexer(Bytes text, Cut& cut) : text_(text), digits_(cut.marks[0]), word_ends_(cut.marks[1]) {
        ByteSet word_ends;
        for (uint8_t byte = 0; byte < 128; ++byte) {
            if (!is_digit(byte) && !is_letter(byte)) {
                word_ends.add(byte);
            }
        }
        cut.marks[0].scan(text, ByteSet("0123456789\n"));
        cut.marks[1].scan(text, word_ends);
    }

    [[nodiscard]] FoundValue find_value(size_t at, ValueKind /*last*/) const {
        constexpr size_t min_name_size = 4; // Shorter prefixes are mere punctuation.
        const bool starts_line = text_[at] == '\n';
        size_t start = digits_.next(at + (starts_line ? 1 : 0));
        ValueKind kind = ValueKind::empty;
        if (start < text_.size() && text_[start] != '\n') {
            kind = ValueKind::bare;
            while (start > at && is_letter(text_[start - 1])) {
                --start;
            }
            start -=
                start > at + 1 && text_[start - 1] == '-' && !is_letter(text_[start - 2]) ? 1U : 0U;
        }
        const Bytes prefix = text_.subspan(at, start - at);
        // Whatever stands before it, the first value of a line is most likely its time.
        return {start, kind,
                starts_line && kind == ValueKind::bare ? prefix.first(1)
                : prefix.size() >= min_name_size       ? prefix
                                                       : Bytes{}};
    }

    [[nodiscard]] bool starts_value(size_t at, ValueKind kind) const {
        const uint8_t* const text = text_.data();
        if (kind == ValueKind::empty) {
            return text[at] == '\n';
        }
        const size_t word = std::min(at + (text[at] == '-' ? 1 : 0), text_.size());
        return digits_.next(word) < word_ends_.next(word);
    }

    /// Punctuation between digits is part of a value, as in a time or an address.
    [[nodiscard]] size_t value_end(size_t start, ValueKind kind) const {
        static constexpr ByteSet joiners(".:-/,");
        if (kind == ValueKind::empty) {
            return start;
        }
        const uint8_t* const text = text_.data();
        size_t end = word_ends_.next(std::min(start + 1, text_.size()));
        while (joiners.contains(text[end]) && is_digit(text[end + 1]) && end < text_.size()) {
            end = word_ends_.next(end + 1);
        }
        return end;
    }

private:
    Bytes text_;
    const MarkMap& digits_;
    const MarkMap& word_ends_;
};

} // namespace huff::detail
