// The library's options, from the tuples that _native.pyi declares. None stands for a default.
#pragma once

#include "interpreter.hpp"

namespace huff::python {

/// Of (level, threads, stride, matches, format, window).
Options compression_options(PyObject* tuple);

/// Of (threads, max_output, window_limit).
Options decompression_options(PyObject* tuple);

/// `value` as a size. Throws ErrorCode::invalid_argument, naming it, unless it is 0 to `most`.
std::uint64_t to_unsigned(PyObject* value, const char* name, std::uint64_t most = unlimited);

/// The most bytes that a call is to return. None and negative numbers set no limit.
std::size_t to_limit(PyObject* value);

} // namespace huff::python
