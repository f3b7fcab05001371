// The module's functions. Each takes a tuple of the arguments that _native.pyi declares.
#pragma once

#include "interpreter.hpp"

namespace huff::python {

using ModuleFunction = Object(PyObject* arguments);

// buffers.cpp
ModuleFunction compress, decompress, decompress_into, can_compress_max;

// incremental.cpp
ModuleFunction new_compressor, compress_more, compress_rest;
ModuleFunction new_decompressor, decompress_more, is_at_end, needs_input, unused_data;

// writer.cpp
ModuleFunction new_writer, flush, finish, has_failed, write_position;
Object write(PyObject* arguments, PyObject* keywords);

// reader.cpp
ModuleFunction new_reader, read, read1, readline, read_whole_lines, peek, readinto, seek,
    read_position;

} // namespace huff::python
