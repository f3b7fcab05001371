#include "text/escape.hpp"

#include "text/utf8.hpp"

#include <fmt/core.h>

namespace huff::cli {
namespace {

std::string escape_byte(char byte) {
    switch (byte) {
    case '\n':
        return "\\n";
    case '\r':
        return "\\r";
    case '\t':
        return "\\t";
    case '\\':
        return "\\\\";
    default:
        return fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
    }
}

} // namespace

bool is_control(char32_t code_point) {
    const auto within = [&](char32_t first, char32_t last) {
        return code_point >= first && code_point <= last;
    };
    // C0; DEL and C1; line separators and direction overrides; direction isolates.
    return code_point < 0x20 || within(0x7F, 0x9F) || within(0x2028, 0x202E) ||
           within(0x2066, 0x2069);
}

std::string printable(std::string_view raw) {
    std::string text;
    while (!raw.empty()) {
        const auto character = first_character(raw);
        if (character && !is_control(character->code_point) && character->code_point != '\\') {
            text += raw.substr(0, character->size);
            raw.remove_prefix(character->size);
        } else {
            text += escape_byte(raw.front());
            raw.remove_prefix(1);
        }
    }
    return text;
}

std::string as_argument(std::string_view raw) {
    std::string name = (raw.starts_with('-') && raw != "-" ? "./" : "") + printable(raw);
    if (!name.empty() && name.find_first_of(" !\"#$&'()*;<>?[\\]`{|}~") == std::string::npos) {
        return name;
    }
    // Double quotes are used, because messages put the whole command in single ones.
    std::string quoted = "\"";
    for (const char letter : name) {
        if (letter == '"' || letter == '$' || letter == '`') {
            quoted += '\\';
        }
        quoted += letter;
    }
    return quoted + '"';
}

} // namespace huff::cli
