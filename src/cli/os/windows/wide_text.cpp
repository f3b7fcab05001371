#include "os/windows/wide_text.hpp"

#include "text/surrogates.hpp"
#include "text/utf8.hpp"

namespace huff::cli::os {
namespace {

/// The half of a pair that `text` starts with, if any.
std::optional<Character> first_surrogate(std::string_view text) {
    if (text.size() < 3 || text[0] != '\xED' || (text[1] & 0xE0) != 0xA0 ||
        (text[2] & 0xC0) != 0x80) {
        return std::nullopt;
    }
    return Character{static_cast<char32_t>(0xD000 | (text[1] & 0x3F) << 6 | (text[2] & 0x3F)), 3};
}

} // namespace

std::string narrow(std::wstring_view text) {
    std::string bytes;
    for (std::size_t at = 0; at < text.size(); ++at) {
        char32_t code_point = text[at];
        if (is_high_surrogate(text[at]) && at + 1 < text.size() && is_low_surrogate(text[at + 1])) {
            code_point = code_point_of({code_point, text[++at]});
        }
        append_utf8(bytes, code_point);
    }
    return bytes;
}

std::optional<std::wstring> widen(std::string_view text) {
    std::wstring wide;
    while (!text.empty()) {
        std::optional<Character> next = first_character(text);
        if (!next) {
            next = first_surrogate(text);
        }
        // Two halves in a row would be a second spelling of the character that they form.
        if (!next || (is_low_surrogate(next->code_point) && !wide.empty() &&
                      is_high_surrogate(wide.back()))) {
            return std::nullopt;
        }
        if (next->code_point < first_paired_code_point) {
            wide += static_cast<wchar_t>(next->code_point);
        } else {
            const SurrogatePair pair = surrogates_of(next->code_point);
            wide += static_cast<wchar_t>(pair.high);
            wide += static_cast<wchar_t>(pair.low);
        }
        text.remove_prefix(next->size);
    }
    return wide;
}

} // namespace huff::cli::os
