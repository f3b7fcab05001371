// XML. The values are the attributes, and the text between tags.
#include "transforms/columns/cutters/cutters.hpp"
#include "transforms/columns/cutters/token_cutter.hpp"

namespace huff::detail {
namespace {

class XmlLexer {
public:
    static constexpr size_t next_place(size_t /*place*/, Bytes /*prefix*/, ValueKind /*kind*/) {
        return 0;
    }

    XmlLexer(Bytes text, Cut& cut) : text_(text) {
        std::tie(quotes_, tags_) = cut.marks.scan(text, {ByteSet("\"<")}, {ByteSet("<")});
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
    Marks quotes_;
    Marks tags_;
};

} // namespace

bool suits_xml(const Glance& glance) {
    const size_t tags = glance.counts['<'];
    // Web pages are prose with markup in it, which matches code as well and twice as fast.
    const auto has = [&glance](std::string_view tag) { return glance.occurrences(tag) > 0; };
    return tags >= 2 && glance.counts['>'] >= 2 &&
           3 * (glance.occurrences("</") + glance.occurrences("/>")) >= tags &&
           !(has("</span>") || has("</p>") || has("</a>") || has("</code>") || has("</li>"));
}

void cut_xml(Bytes text, Cut& cut) {
    cut_tokens<XmlLexer>(text, cut);
}

} // namespace huff::detail
