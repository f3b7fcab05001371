#include "archive/raw_headers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <limits>

namespace huff::cli::tar {
namespace {

struct HeaderField {
    std::size_t offset;
    std::size_t size;
};

// The layout that POSIX gives a ustar header.
constexpr HeaderField mode_field{100, 8};
constexpr HeaderField size_field{124, 12};
constexpr HeaderField mtime_field{136, 12};
constexpr std::size_t type_offset = 156;

/// The types of header that describe the member after them: pax (x, g), Solaris (X, A), and GNU's
/// long names and volume label.
constexpr std::string_view extension_types = "xgXALKV";

constexpr long nanoseconds_per_second = 1'000'000'000;
constexpr std::size_t nanosecond_digits = 9;

/// Octal digits or, after a set top bit, a big-endian two's complement number.
std::optional<std::int64_t> number_in(std::string_view header, HeaderField field) {
    std::string_view text = header.substr(field.offset, field.size);
    std::int64_t number = 0;
    if (const auto first = static_cast<unsigned char>(text.front()); first >= 0x80) {
        constexpr std::int64_t limit = std::numeric_limits<std::int64_t>::max() / 256;
        number = (first & 0x3F) - (first & 0x40);
        for (const char byte : text.substr(1)) {
            if (number > limit || number < -limit) {
                return std::nullopt;
            }
            number = number * 256 + static_cast<unsigned char>(byte);
        }
        return number;
    }
    text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
    const auto parsed = std::from_chars(text.data(), text.data() + text.size(), number, 8);
    return parsed.ec == std::errc{} ? std::optional(number) : std::nullopt;
}

/// A record is "LENGTH KEY=VALUE\n". Returns whether all of them are well formed.
bool parse_records(std::string_view body, std::vector<PaxRecord>& records) {
    while (!body.empty() && body.front() != '\0') {
        const std::size_t space = body.find(' ');
        const auto length =
            static_cast<std::uint64_t>(parse_pax_number(body.substr(0, space)).value_or(0));
        if (length > body.size() || length <= space || body[length - 1] != '\n') {
            return false;
        }
        const std::string_view text = body.substr(space + 1, length - space - 2);
        const std::size_t equals = text.find('=');
        if (equals == std::string_view::npos) {
            return false;
        }
        records.push_back({text.substr(0, equals), text.substr(equals + 1)});
        body.remove_prefix(length);
    }
    return true;
}

} // namespace

RawHeaders::RawHeaders(std::string_view bytes) {
    while (bytes.size() >= extensions_size + block_size) {
        const std::string_view header = bytes.substr(extensions_size, block_size);
        const char type = header[type_offset];
        if (extension_types.find(type) == std::string_view::npos) {
            main_header = header;
            return;
        }
        const auto size = static_cast<std::size_t>(number_in(header, size_field).value_or(0));
        const std::string_view body = bytes.substr(extensions_size + block_size, size);
        if (type == 'x' || type == 'X' || type == 'g') {
            has_malformed_record |= !parse_records(body, type == 'g' ? global_records : records);
        }
        extensions_size += block_size + (body.size() + block_size - 1) / block_size * block_size;
    }
}

bool RawHeaders::is_hard_link() const {
    return main_header[type_offset] == '1';
}

std::optional<std::int64_t> RawHeaders::mode() const {
    return number_in(main_header, mode_field);
}

bool RawHeaders::has_time(std::int64_t seconds) const {
    // libarchive ends the field with a space even where the number is binary.
    return number_in(main_header, mtime_field) == seconds ||
           number_in(main_header, {mtime_field.offset, mtime_field.size - 1}) == seconds;
}

std::optional<std::int64_t> parse_pax_number(std::string_view text) {
    std::int64_t number = 0;
    const char* const end = text.data() + text.size();
    const auto parsed = std::from_chars(text.data(), end, number);
    return parsed.ec == std::errc{} && parsed.ptr == end ? std::optional(number) : std::nullopt;
}

std::optional<timespec> parse_pax_time(std::string_view text) {
    const std::size_t point = std::min(text.find('.'), text.size());
    std::string fraction(text.substr(std::min(point + 1, text.size()), nanosecond_digits));
    fraction.resize(nanosecond_digits, '0');
    const auto seconds = parse_pax_number(text.substr(0, point));
    const auto nanoseconds = parse_pax_number(fraction);
    if (!seconds || !nanoseconds || *nanoseconds < 0 ||
        *seconds == std::numeric_limits<std::int64_t>::min()) {
        return std::nullopt;
    }
    if (text.starts_with('-') && *nanoseconds != 0) {
        return timespec{*seconds - 1, nanoseconds_per_second - *nanoseconds};
    }
    return timespec{*seconds, *nanoseconds};
}

std::string format_pax_time(timespec time) {
    if (time.tv_sec < 0 && time.tv_nsec != 0) {
        return fmt::format("-{}.{:09}", -(time.tv_sec + 1), nanoseconds_per_second - time.tv_nsec);
    }
    return fmt::format("{}.{:09}", time.tv_sec, time.tv_nsec);
}

} // namespace huff::cli::tar
