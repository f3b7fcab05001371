// How the library reports failure.
#pragma once

#include <new>
#include <stdexcept>
#include <string>

namespace huff {

/// The cause of an Error. Values never change; later releases may add more.
enum class ErrorCode {
    empty_input = 1,      ///< There is no byte to decode.
    not_huff = 2,         ///< The input is something else; the message names it if it can.
    newer_format = 3,     ///< An unknown version, flag, block kind or filter.
    truncated = 4,        ///< The input ends inside a stream.
    damaged = 5,          ///< A checksum fails, or a rule of the format is broken.
    trailing_data = 6,    ///< A stream is followed by neither a stream nor zero padding.
    output_too_small = 7, ///< The result does not fit the output span.
    output_limit = 8,     ///< The result is longer than Options::max_output.
    out_of_range = 9,     ///< A range starts after the end of the data.
    input_changed = 10,   ///< The input differed between two passes over it.
    invalid_argument = 11,
    window_limit = 12, ///< A stream's window is larger than Options::window_limit.
};

/// what() is a lower-case phrase that reads well after "FILE: ".
///
/// Besides Error, only std::bad_alloc and whatever a Source or Sink throws leave the library.
class Error : public std::runtime_error {
public:
    Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}

    [[nodiscard]] ErrorCode code() const noexcept { return code_; }

private:
    ErrorCode code_;
};

/// The std::bad_alloc that is thrown when it is the window of far copies that does not fit.
class WindowMemoryError : public std::bad_alloc {
public:
    [[nodiscard]] const char* what() const noexcept override {
        return "out of memory for the window of far copies";
    }
};

} // namespace huff
