#include "reference/outcome.hpp"

#include "support/catch.hpp"

namespace huff::test {
namespace {

std::string name_of(reference::Fault fault) {
    constexpr std::array names{"empty_input", "not_huff",      "newer_format",
                               "truncated",   "trailing_data", "damaged"};
    return names.at(static_cast<std::size_t>(fault));
}

template <class Decode>
Outcome reference_outcome_of(Decode decode) {
    try {
        return {.content = to_data(decode())};
    } catch (const reference::Invalid& invalid) {
        return {name_of(invalid.fault()), invalid.what()};
    }
}

} // namespace

reference::View to_view(const Data& data) {
    return {reinterpret_cast<const std::uint8_t*>(data.data()), data.size()};
}

Data to_data(reference::View bytes) {
    const auto same_bytes = std::as_bytes(bytes);
    return {same_bytes.begin(), same_bytes.end()};
}

std::string to_hex(const Data& data) {
    constexpr std::string_view digits = "0123456789abcdef";
    std::string text;
    for (const std::uint8_t byte : to_view(data)) {
        text += digits[byte / 16];
        text += digits[byte % 16];
    }
    return text;
}

std::string name_of(ErrorCode code) {
    switch (code) {
    case ErrorCode::empty_input:
        return "empty_input";
    case ErrorCode::not_huff:
        return "not_huff";
    case ErrorCode::newer_format:
        return "newer_format";
    case ErrorCode::truncated:
        return "truncated";
    case ErrorCode::trailing_data:
        return "trailing_data";
    case ErrorCode::damaged:
        return "damaged";
    default:
        return "error " + std::to_string(static_cast<int>(code));
    }
}

Outcome by_library(const Data& file) {
    return outcome_of([&] { return unpack_stream(file); });
}

Outcome by_reference(const Data& file) {
    return reference_outcome_of([&] { return reference::decode(to_view(file)); });
}

Outcome by_reference(const Data& file, reference::Features& used) {
    return reference_outcome_of([&] { return reference::decode(to_view(file), used); });
}

Outcome body_by_reference(const Data& body, std::size_t size) {
    return reference_outcome_of([&] { return reference::decode_body(to_view(body), size); });
}

void check_met(const reference::Features& used, const reference::Features& expected) {
    for (const std::string_view feature : expected) {
        CAPTURE(feature);
        CHECK(used.contains(feature));
    }
}

} // namespace huff::test
