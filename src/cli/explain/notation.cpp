#include "explain/notation.hpp"

#include <fmt/format.h>

namespace huff::cli::explain {

std::string byte_label(std::uint8_t byte) {
    switch (byte) {
    case ' ':
        return "space";
    case '\n':
        return "\\n";
    case '\r':
        return "\\r";
    case '\t':
        return "\\t";
    default:
        // The quotes tell the digit '7' from the weight 7.
        return byte > ' ' && byte <= '~' ? fmt::format("'{}'", static_cast<char>(byte))
                                         : fmt::format("0x{:02X}", byte);
    }
}

std::string percent(std::uint64_t part, std::uint64_t whole) {
    std::string text =
        fmt::format("{:.1f}%", 100 * static_cast<double>(part) / static_cast<double>(whole));
    if (text == "0.0%" && part > 0) {
        return "<0.1%";
    }
    if (text == "100.0%" && part < whole) {
        return ">99.9%";
    }
    return text;
}

} // namespace huff::cli::explain
