// What either decoder makes of a file, in a form that can be compared.
#pragma once

#include "reference/decoder.hpp"
#include "support/codec.hpp"

#include <string>

namespace huff::test {

struct Outcome {
    /// "valid", or the name of an error in the specification.
    std::string verdict = "valid";
    std::string message = {};
    Data content = {};

    [[nodiscard]] bool valid() const { return verdict == "valid"; }
};

reference::View to_view(const Data& data);
Data to_data(reference::View bytes);
std::string to_hex(const Data& data);

std::string name_of(ErrorCode code);

/// Runs `decode`, which calls the library and returns the content.
template <class Decode>
Outcome outcome_of(Decode decode) {
    try {
        return {.content = decode()};
    } catch (const Error& error) {
        return {name_of(error.code()), error.what()};
    }
}

Outcome by_library(const Data& file);
Outcome by_reference(const Data& file);
Outcome by_reference(const Data& file, reference::Features& used);
Outcome body_by_reference(const Data& body, std::size_t size);

/// Fails the test for each `expected` feature that was not used.
void check_met(const reference::Features& used, const reference::Features& expected);

} // namespace huff::test
