#include "tar/header_block.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

namespace huff::cli::tar {
namespace {

/// A stamp is this letter, and then the offset in blocks as 11 hexadecimal digits.
constexpr char stamp_letter = '@';

/// The sum of the bytes, with those of the checksum itself taken as spaces.
std::int64_t checksum_of(std::string_view header) {
    std::int64_t sum = 0;
    for (const char byte : header.substr(0, block_size)) {
        sum += static_cast<unsigned char>(byte);
    }
    for (const char byte : HeaderBlock(header).bytes(field::checksum)) {
        sum += ' ' - static_cast<unsigned char>(byte);
    }
    return sum;
}

} // namespace

std::string_view HeaderBlock::text(HeaderField place) const {
    return bytes(place).substr(0, bytes(place).find('\0'));
}

// A number is octal digits or, after a set top bit, big-endian two's complement.
std::optional<std::int64_t> HeaderBlock::number(HeaderField place) const {
    std::string_view digits = bytes(place);
    std::int64_t value = 0;
    if (const auto first = static_cast<unsigned char>(digits.front()); first >= 0x80) {
        constexpr std::int64_t limit = std::numeric_limits<std::int64_t>::max() / 256;
        value = (first & 0x3F) - (first & 0x40);
        for (const char byte : digits.substr(1)) {
            if (value > limit || value < -limit) {
                return std::nullopt;
            }
            value = value * 256 + static_cast<unsigned char>(byte);
        }
        return value;
    }
    digits.remove_prefix(std::min(digits.find_first_not_of(' '), digits.size()));
    const auto parsed = std::from_chars(digits.data(), digits.data() + digits.size(), value, 8);
    return parsed.ec == std::errc{} ? std::optional(value) : std::nullopt;
}

std::string HeaderBlock::path() const {
    const std::string_view prefix =
        bytes(field::magic) == posix_magic ? text(field::name_prefix) : "";
    return fmt::format("{}{}{}", prefix, prefix.empty() ? "" : "/", text(field::name));
}

bool HeaderBlock::is_extension() const {
    constexpr std::array extensions{type_flag::pax,
                                    type_flag::global_pax,
                                    type_flag::solaris_pax,
                                    type_flag::solaris_acl,
                                    type_flag::gnu_long_name,
                                    type_flag::gnu_long_link_target,
                                    type_flag::gnu_volume_label};
    return std::find(extensions.begin(), extensions.end(), type()) != extensions.end();
}

bool HeaderBlock::has_right_checksum() const {
    const std::optional<std::int64_t> stored = number(field::checksum);
    return stored && *stored == checksum_of(block_);
}

bool HeaderBlock::has_sound_numbers() const {
    const auto is_sound = [this](HeaderField place) {
        const std::string_view digits = bytes(place);
        const std::size_t end = digits.find_first_not_of("01234567", digits.find_first_not_of(' '));
        const bool is_binary = static_cast<unsigned char>(digits.front()) >= 0x80;
        return is_binary ||
               digits.find_first_not_of(std::string_view(" \0", 2), end) == std::string_view::npos;
    };
    return is_sound(field::mode) && is_sound(field::size) && is_sound(field::mtime);
}

std::optional<std::uint64_t> HeaderBlock::stamp() const {
    const std::string_view letters = bytes(field::stamp);
    const char* const end = letters.data() + letters.size();
    std::uint64_t blocks = 0;
    if (letters.front() != stamp_letter ||
        std::from_chars(letters.data() + 1, end, blocks, 16).ptr != end) {
        return std::nullopt;
    }
    return blocks * block_size;
}

void set_field(std::span<char> header, HeaderField place, std::string_view text) {
    const std::span<char> room = header.subspan(place.offset, place.size);
    std::fill(room.begin(), room.end(), '\0');
    text.copy(room.data(), room.size());
}

void seal_header(std::span<char> header, std::optional<std::uint64_t> offset) {
    if (offset) {
        set_field(header, field::stamp,
                  fmt::format("{}{:011x}", stamp_letter, *offset / block_size));
    }
    const std::int64_t sum = checksum_of({header.data(), header.size()});
    set_field(header, field::checksum, fmt::format("{:06o}{} ", sum, '\0'));
}

} // namespace huff::cli::tar
