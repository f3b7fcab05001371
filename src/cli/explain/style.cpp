#include "explain/style.hpp"

#include <fmt/color.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>

#include <unistd.h>

namespace huff::cli::explain {
namespace {

std::string environment(const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ? "" : value;
}

/// Goes by the locale's name, since containers often name one that they have not installed.
bool locale_is_utf8() {
    for (const char* variable : {"LC_ALL", "LC_CTYPE", "LANG"}) {
        std::string name = environment(variable);
        if (!name.empty()) {
            std::erase(name, '-');
            std::transform(name.begin(), name.end(), name.begin(),
                           [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
            return name.find("utf8") != std::string::npos;
        }
    }
    return false;
}

std::string paint(bool colour, fmt::text_style look, std::string_view text) {
    return colour ? fmt::format(look, "{}", text) : std::string(text);
}

} // namespace

Style Style::for_standard_output() {
    return {.colour = isatty(STDOUT_FILENO) == 1 && environment("NO_COLOR").empty() &&
                      environment("TERM") != "dumb",
            .unicode = locale_is_utf8()};
}

std::string Style::strong(std::string_view text) const {
    return paint(colour, fmt::emphasis::bold, text);
}

std::string Style::faint(std::string_view text) const {
    return paint(colour, fmt::emphasis::faint, text);
}

std::string Style::accent(std::string_view text) const {
    return paint(colour, fmt::fg(fmt::terminal_color::cyan), text);
}

} // namespace huff::cli::explain
