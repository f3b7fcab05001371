#include "tar/raw_headers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <limits>

namespace huff::cli::tar {
namespace {

constexpr long nanoseconds_per_second = 1'000'000'000;
constexpr std::size_t nanosecond_digits = 9;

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
        const HeaderBlock block(header);
        const char type = block.type();
        if (!block.is_extension()) {
            main_header = header;
            return;
        }
        const auto size = static_cast<std::size_t>(block.number(field::size).value_or(0));
        const std::string_view body = bytes.substr(extensions_size + block_size, size);
        if (type == type_flag::pax || type == type_flag::solaris_pax) {
            has_malformed_record |= !parse_records(body, records);
        } else if (type == type_flag::global_pax) {
            has_malformed_record |= !parse_records(body, global_records);
        } else if (type == type_flag::gnu_long_name) {
            long_name = body.substr(0, body.find('\0'));
        } else if (type == type_flag::gnu_long_link_target) {
            long_link_target = body.substr(0, body.find('\0'));
        }
        extensions_size += block_size + padded_to_blocks(body.size());
    }
}

bool RawHeaders::is_hard_link() const {
    return HeaderBlock(main_header).type() == type_flag::hard_link;
}

std::optional<std::string_view> RawHeaders::value_of(std::string_view key) const {
    const auto found = std::find_if(records.rbegin(), records.rend(),
                                    [&](const PaxRecord& record) { return record.key == key; });
    return found == records.rend() || found->value.empty() ? std::nullopt
                                                           : std::optional(found->value);
}

std::string RawHeaders::name() const {
    const std::string_view extended =
        value_of("GNU.sparse.name").value_or(value_of("path").value_or(long_name));
    if (!extended.empty() || main_header.empty()) {
        return std::string(extended.substr(0, extended.find('\0')));
    }
    return HeaderBlock(main_header).path();
}

std::string RawHeaders::link_target() const {
    const std::string_view extended = value_of("linkpath").value_or(long_link_target);
    if (!extended.empty() || main_header.empty()) {
        return std::string(extended.substr(0, extended.find('\0')));
    }
    return std::string(HeaderBlock(main_header).text(field::link_target));
}

std::optional<std::int64_t> RawHeaders::mode() const {
    return HeaderBlock(main_header).number(field::mode);
}

bool RawHeaders::has_time(std::int64_t seconds) const {
    // libarchive ends the field with a space even where the number is binary.
    const HeaderBlock header(main_header);
    return header.number(field::mtime) == seconds ||
           header.number({field::mtime.offset, field::mtime.size - 1}) == seconds;
}

std::string format_pax_record(PaxRecord record) {
    const std::string text = fmt::format(" {}={}\n", record.key, record.value);
    std::size_t length = text.size(); // The length counts its own digits too.
    while (length != text.size() + std::to_string(length).size()) {
        ++length;
    }
    return std::to_string(length) + text;
}

std::optional<std::int64_t> parse_pax_number(std::string_view text) {
    std::int64_t number = 0;
    const char* const end = text.data() + text.size();
    const auto parsed = std::from_chars(text.data(), end, number);
    return parsed.ec == std::errc{} && parsed.ptr == end ? std::optional(number) : std::nullopt;
}

std::optional<os::Time> parse_pax_time(std::string_view text) {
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
        return os::Time{*seconds - 1, nanoseconds_per_second - *nanoseconds};
    }
    return os::Time{*seconds, *nanoseconds};
}

std::string format_pax_time(os::Time time) {
    if (time.seconds < 0 && time.nanoseconds != 0) {
        return fmt::format("-{}.{:09}", -(time.seconds + 1),
                           nanoseconds_per_second - time.nanoseconds);
    }
    return fmt::format("{}.{:09}", time.seconds, time.nanoseconds);
}

} // namespace huff::cli::tar
