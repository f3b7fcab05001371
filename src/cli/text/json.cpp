#include "text/json.hpp"

#include "text/escape.hpp"
#include "text/utf8.hpp"

#include <fmt/core.h>

#include <cstdint>

namespace huff::cli {

std::string json_string(std::string_view raw) {
    std::string json = "\"";
    while (!raw.empty()) {
        const auto character = first_character(raw);
        if (!character) {
            json += "\\ufffd";
        } else if (is_control(character->code_point)) {
            json += fmt::format("\\u{:04x}", std::uint32_t{character->code_point});
        } else {
            if (raw.front() == '"' || raw.front() == '\\') {
                json += '\\';
            }
            json += raw.substr(0, character->size);
        }
        raw.remove_prefix(character ? character->size : 1);
    }
    return json + '"';
}

std::string json_name_member(std::string_view key, std::string_view name) {
    std::string json = fmt::format("\"{}\":{}", key, json_string(name));
    if (!is_utf8(name)) {
        json += fmt::format(R"(,"{}_hex":")", key);
        for (const char byte : name) {
            json += fmt::format("{:02x}", static_cast<unsigned char>(byte));
        }
        json += '"';
    }
    return json;
}

} // namespace huff::cli
