#include "ui/sizes.hpp"

#include "failure.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <array>
#include <cctype>
#include <charconv>
#include <limits>
#include <optional>

namespace huff::cli {
namespace {

/// The power of two that a suffix such as "MiB" stands for.
std::optional<std::size_t> shift_for(std::string unit) {
    for (char& letter : unit) {
        letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
    }
    if (unit.empty() || unit == "B") {
        return 0;
    }
    const std::size_t power = std::string_view("KMGT").find(unit.front());
    const std::string rest = unit.substr(1);
    if (power == std::string_view::npos || !(rest.empty() || rest == "B" || rest == "IB")) {
        return std::nullopt;
    }
    return 10 * (power + 1);
}

} // namespace

std::uint64_t parse_size(std::string_view option, std::string_view text) {
    std::uint64_t number = 0;
    const char* const end = text.data() + text.size();
    const auto [unit, error] = std::from_chars(text.data(), end, number);
    const auto shift = shift_for({unit, end});
    if (error == std::errc::invalid_argument || !shift) {
        throw UsageError(fmt::format("{}: '{}' is not a size; give a whole number of bytes, with "
                                     "an optional K, M, G or T, such as 64K",
                                     option, printable(text)));
    }
    if (error != std::errc{} || number > std::numeric_limits<std::uint64_t>::max() >> *shift) {
        throw UsageError(
            fmt::format("{}: '{}' is too large; sizes stay below 2^64", option, printable(text)));
    }
    return number << *shift;
}

Range parse_range(std::string_view option, std::string_view text) {
    const std::size_t colon = text.find(':');
    if (colon == std::string_view::npos) {
        throw UsageError(fmt::format("{}: '{}' is not a range; give OFFSET:LENGTH, such as 1M:4K",
                                     option, printable(text)));
    }
    const std::string_view length = text.substr(colon + 1);
    return {.offset = parse_size(option, text.substr(0, colon)),
            .length = length.empty() ? unlimited : parse_size(option, length)};
}

std::string format_size(std::uint64_t bytes) {
    if (bytes < 1024) {
        return fmt::format("{} B", bytes);
    }
    constexpr std::array units{"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    constexpr double rounds_up_to_next_unit = 1023.95;
    double amount = static_cast<double>(bytes) / 1024;
    std::size_t unit = 0;
    for (; amount >= rounds_up_to_next_unit; ++unit) {
        amount /= 1024;
    }
    return fmt::format("{:.1f} {}", amount, units[unit]);
}

std::string format_count(std::uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

} // namespace huff::cli
