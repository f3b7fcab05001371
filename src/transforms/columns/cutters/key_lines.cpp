// Text that has a key and a value on most lines, such as YAML and the headers of mail or packages.
// The indent and the key are the prefix, and the rest of the line is the value.
#include "transforms/columns/cutters/cutters.hpp"
#include "transforms/columns/cutters/token_cutter.hpp"

namespace huff::detail {
namespace {

constexpr ByteSet key_bytes("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_");

class KeyLineLexer {
public:
    static constexpr size_t next_place(size_t /*place*/, Bytes /*prefix*/, ValueKind /*kind*/) {
        return 0;
    }

    KeyLineLexer(Bytes text, Cut& cut) : text_(text) {
        std::tie(newlines_, key_ends_) =
            cut.marks.scan(text, {ByteSet("\n")}, {.set = key_bytes, .is_inverted = true});
    }

    /// A value counts as quoted if it has a key, and as bare if it has none.
    [[nodiscard]] FoundValue find_value(size_t at, ValueKind /*last*/) const {
        size_t start = at + 1;
        while (start < text_.size() && is_space(text_[start])) {
            ++start;
        }
        if (const size_t end = key_end(start); end != start) {
            return {end, ValueKind::quoted, text_.subspan(start, end - start)};
        }
        return {start, ValueKind::bare, text_.subspan(at, 1)};
    }

    [[nodiscard]] bool starts_value(size_t at, ValueKind kind) const {
        return kind == ValueKind::quoted || (!is_space(text_[at]) && key_end(at) == at);
    }

    [[nodiscard]] size_t value_end(size_t start, ValueKind /*kind*/) const {
        return newlines_.next(start);
    }

private:
    /// Just past the word, colon and space at `start`, or `start` itself if there is no such key.
    [[nodiscard]] size_t key_end(size_t start) const {
        const size_t end = key_ends_.next(start);
        const bool is_key =
            end > start && end + 2 < text_.size() && text_[end] == ':' && text_[end + 1] == ' ';
        return is_key ? end + 2 : start;
    }

    Bytes text_;
    Marks newlines_;
    Marks key_ends_;
};

} // namespace

bool suits_key_lines(const Glance& glance) {
    constexpr size_t min_keys = 3;
    const size_t wanted = std::max<size_t>(min_keys, glance.counts['\n'] / 4);
    if (glance.counts[':'] < wanted) {
        return false;
    }
    size_t keys = 0;
    for (Bytes line = after_line(glance.piece); !line.empty(); line = after_line(line)) {
        const auto word = std::ranges::find_if_not(line, is_space);
        const auto end = std::find_if_not(word, line.end(),
                                          [](uint8_t byte) { return key_bytes.contains(byte); });
        keys += end > word && line.end() - end >= 2 && end[0] == ':' && end[1] == ' ' ? 1U : 0U;
    }
    return keys >= wanted;
}

void cut_key_lines(Bytes text, Cut& cut) {
    cut_tokens<KeyLineLexer>(text, cut);
}

} // namespace huff::detail
