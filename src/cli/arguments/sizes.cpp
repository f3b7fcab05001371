#include "arguments/sizes.hpp"

#include "failure.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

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

} // namespace huff::cli
