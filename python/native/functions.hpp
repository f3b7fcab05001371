// The module's functions. Each takes a tuple of the arguments that _native.pyi declares.
#pragma once

#include "interpreter.hpp"

namespace huff::python {

Object size_of(PyObject* arguments);
Object compress(PyObject* arguments);
Object decompress(PyObject* arguments);
Object decompress_into(PyObject* arguments);

Object new_encoder(PyObject* arguments);
Object encode(PyObject* arguments);
Object flush(PyObject* arguments);
Object finish(PyObject* arguments);

Object new_decoder(PyObject* arguments);
Object decode(PyObject* arguments);

Object new_reader(PyObject* arguments);
Object read_at(PyObject* arguments);

} // namespace huff::python
