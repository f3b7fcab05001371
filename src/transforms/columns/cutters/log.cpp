// Logs, and any other text with numbers in it: metrics, stack traces, or the messages in JSON logs.
// The words with digits in them vary, and the words between them say what they mean.
#include "transforms/columns/cutters/cutters.hpp"
#include "transforms/columns/cutters/token_cutter.hpp"

namespace huff::detail {
namespace {

constexpr ByteSet non_word_bytes = [] {
    ByteSet set;
    for (uint8_t byte = 0; byte < 128; ++byte) {
        if (!is_digit(byte) && !is_letter(byte)) {
            set.add(byte);
        }
    }
    return set;
}();

class LogLexer {
public:
    static constexpr size_t next_place(size_t place, Bytes /*prefix*/, ValueKind /*kind*/) {
        constexpr size_t last_place = 7;
        return std::min(place + 1, last_place);
    }

    LogLexer(Bytes text, Cut& cut) : text_(text) {
        std::tie(digits_, word_ends_) =
            cut.marks.scan(text, {ByteSet("0123456789\n")}, {non_word_bytes});
    }

    [[nodiscard]] FoundValue find_value(size_t at, ValueKind /*last*/) const {
        // The last word or two before a value say what it is, in whichever message they stand.
        // Shorter prefixes are mere punctuation.
        constexpr size_t min_name_size = 4;
        constexpr size_t max_name_size = 8;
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
                : prefix.size() >= min_name_size
                    ? prefix.last(std::min(prefix.size(), max_name_size))
                    : Bytes{}};
    }

    [[nodiscard]] bool starts_value(size_t at, ValueKind kind) const {
        const uint8_t* const text = text_.data();
        if (kind == ValueKind::empty) {
            return text[at] == '\n';
        }
        if (is_digit(text[at])) {
            return true;
        }
        const size_t word = std::min(at + (text[at] == '-' ? 1 : 0), text_.size());
        return digits_.next(word) < word_ends_.next(word);
    }

    /// Punctuation between digits is part of a value, as in a time, an address or a UUID. But after
    /// a decimal point, a comma or a colon starts the next number of a list.
    [[nodiscard]] size_t value_end(size_t start, ValueKind kind) const {
        const auto is_joiner = [](uint8_t byte) {
            return (byte >= ',' && byte <= '/') || byte == ':';
        };
        if (kind == ValueKind::empty) {
            return start;
        }
        const uint8_t* const text = text_.data();
        size_t end = word_ends_.next(std::min(start + 1, text_.size()));
        for (bool has_point = false; is_joiner(text[end]) && end + 1 < text_.size();
             end = word_ends_.next(end + 1)) {
            const uint8_t joiner = text[end];
            const bool goes_on =
                is_digit(text[end + 1]) ||
                (joiner == '-' && digits_.next(end + 1) < word_ends_.next(end + 1));
            if (!goes_on || (has_point && joiner != '.' && joiner != '-')) {
                break;
            }
            has_point |= joiner == '.';
        }
        return end;
    }

private:
    Bytes text_;
    Marks digits_;
    Marks word_ends_;
};

} // namespace

bool suits_log(const Glance& glance) {
    // Even a log of long messages has a time on each line.
    constexpr size_t max_bytes_per_digit = 32;
    constexpr size_t sure_bytes_per_digit = 8;
    const size_t size = glance.piece.size();
    if (max_bytes_per_digit * glance.digits < size || glance.counts[0] != 0) {
        return false;
    }
    // Base64 and the like have digits, but no words.
    constexpr size_t max_bytes_per_word = 16;
    size_t word_ends = 0;
    for (uint8_t byte = 0; byte < 128; ++byte) {
        word_ends += non_word_bytes.contains(byte) ? glance.counts[byte] : 0;
    }
    if (max_bytes_per_word * word_ends < size) {
        return false;
    }
    // Source code and markup have digits too, but on fewer of their lines.
    const auto lines_without_digits = [&] {
        size_t count = 0;
        for (Bytes rest = after_line(glance.piece); !rest.empty(); rest = after_line(rest)) {
            count += std::ranges::none_of(rest.first(line_end(rest, 0)), is_digit) ? 1U : 0U;
        }
        return count;
    };
    return sure_bytes_per_digit * glance.digits >= size ||
           4 * lines_without_digits() <= glance.counts['\n'] + 4;
}

void cut_log(Bytes text, Cut& cut) {
    cut_tokens<LogLexer>(text, cut);
}

} // namespace huff::detail
