#include "c/status.hpp"

#include <huff/error.hpp>

#include <new>

huff_status huff::c::current_status() noexcept {
    try {
        throw;
    } catch (const Error& error) {
        return static_cast<huff_status>(error.code()); // The two have the same numbers.
    } catch (const std::bad_alloc&) {
        return HUFF_OUT_OF_MEMORY;
    } catch (...) {
        return HUFF_INTERNAL_ERROR;
    }
}

const char* huff_status_message(huff_status status) {
    switch (status) {
    case HUFF_OK:
        return "success";
    case HUFF_EMPTY_INPUT:
        return "the input is empty, so it is not in huff format";
    case HUFF_NOT_HUFF:
        return "not in huff format";
    case HUFF_NEWER_FORMAT:
        return "made by a newer huff, or damaged";
    case HUFF_TRUNCATED:
        return "the data is cut short";
    case HUFF_DAMAGED:
        return "the data is damaged";
    case HUFF_TRAILING_DATA:
        return "unexpected bytes follow the compressed data";
    case HUFF_OUTPUT_TOO_SMALL:
        return "the output buffer is too small";
    case HUFF_OUTPUT_LIMIT:
        return "the output passes its limit";
    case HUFF_OUT_OF_RANGE:
        return "the range starts after the end of the data";
    case HUFF_INVALID_ARGUMENT:
        return "an argument is not valid, or the context is in the middle of a stream";
    case HUFF_WINDOW_LIMIT:
        return "the stream's window is larger than the limit";
    case HUFF_OUT_OF_MEMORY:
        return "out of memory";
    case HUFF_INTERNAL_ERROR:
        return "an unexpected failure inside huff";
    case HUFF_AGAIN:
        return "more input or more room for output is needed";
    default:
        return "unknown status";
    }
}
