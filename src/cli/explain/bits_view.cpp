#include "explain/notation.hpp"
#include "explain/views.hpp"
#include "text/counts.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace huff::cli::explain {
namespace {

/// Bits, and the caption that stands over them.
struct Group {
    std::string caption;
    std::string bits;
};

/// Sets the groups side by side, in pairs of lines that fit a terminal.
std::string wrap(const std::vector<Group>& groups, const Style& style) {
    constexpr std::size_t line_width = 79;
    std::string text;
    for (auto group = groups.begin(); group != groups.end();) {
        std::string captions;
        std::string bits;
        for (; group != groups.end(); ++group) {
            const std::size_t width = std::max(group->caption.size(), group->bits.size());
            if (bits.size() + width > line_width) {
                break;
            }
            captions += fmt::format("{:<{}} ", group->caption, width);
            bits += fmt::format("{:<{}} ", group->bits, width);
        }
        captions.erase(captions.find_last_not_of(' ') + 1);
        bits.erase(bits.find_last_not_of(' ') + 1);
        text += captions + '\n' + style.accent(bits) + '\n';
    }
    return text;
}

/// Leaves out the bits after the last whole byte.
std::vector<Group> pack(const std::string& bits) {
    std::vector<Group> bytes;
    for (std::size_t at = 0; at + 8 <= bits.size(); at += 8) {
        const std::string eight = bits.substr(at, 8);
        bytes.push_back({fmt::format("{:02x}", std::stoul(eight, nullptr, 2)), eight});
    }
    return bytes;
}

} // namespace

std::string bits_view(const Analysis& analysis, const Style& style) {
    if (analysis.payload_bits == 0) {
        return style.strong("Bits") + "\nNone: with fewer than two byte values, there is nothing "
                                      "to tell apart.\n";
    }
    std::vector<Group> symbols;
    std::string bits;
    for (const std::uint8_t byte : analysis.head) {
        symbols.push_back({byte_label(byte), analysis.code_of(byte)});
        bits += symbols.back().bits;
    }

    std::string symbols_note;
    std::string bytes_note;
    if (analysis.head.size() < analysis.bytes) {
        symbols_note = fmt::format(" (the first {} of {})", symbols.size(), analysis.bytes);
        bytes_note =
            fmt::format(" (the first {} of {})", bits.size() / 8, analysis.payload_bytes());
    } else if (bits.size() % 8 != 0) {
        const std::size_t padding = 8 - bits.size() % 8;
        bits.append(padding, '0');
        bytes_note = fmt::format(" (padded with {})", format_count(padding, "zero bit"));
    }
    return style.strong("Bits by symbol") + symbols_note + '\n' + wrap(symbols, style) + '\n' +
           style.strong("Packed into bytes") + bytes_note + '\n' + wrap(pack(bits), style);
}

} // namespace huff::cli::explain
