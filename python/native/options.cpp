#include "options.hpp"

#include <limits>
#include <string>

namespace huff::python {
namespace {

template <class Number>
void set_option(Number& option, PyObject* value, const char* name) {
    if (value != Py_None) {
        option = static_cast<Number>(to_unsigned(value, name, std::numeric_limits<Number>::max()));
    }
}

} // namespace

std::uint64_t to_unsigned(PyObject* value, const char* name, std::uint64_t most) {
    const Object integer = checked(PyNumber_Index(value));
    const std::uint64_t number = PyLong_AsUnsignedLongLong(integer.get());
    if (PyErr_Occurred() != nullptr || number > most) {
        PyErr_Clear();
        throw Error(ErrorCode::invalid_argument, std::string(name) + " is negative or too large");
    }
    return number;
}

std::size_t to_limit(PyObject* value) {
    const Py_ssize_t size = value == Py_None ? -1 : PyNumber_AsSsize_t(value, nullptr);
    if (size == -1 && PyErr_Occurred() != nullptr) {
        throw PythonError();
    }
    return size < 0 ? PY_SSIZE_T_MAX : static_cast<std::size_t>(size);
}

Options compression_options(PyObject* tuple) {
    PyObject* level = nullptr;
    PyObject* threads = nullptr;
    PyObject* stride = nullptr;
    int matches = 0;
    PyObject* format = nullptr;
    PyObject* window = nullptr;
    parse(tuple, "OOOpOO", level, threads, stride, matches, format, window);

    Options options{.matches = matches != 0};
    int level_number = 0;
    set_option(level_number, level, "level");
    if (level_number != 0) { // As in C, 0 is the default.
        options.level = Level{level_number};
    }
    set_option(options.threads, threads, "threads");
    set_option(options.stride, stride, "stride");
    set_option(options.format, format, "format");
    set_option(options.window, window, "window");
    return options;
}

Options decompression_options(PyObject* tuple) {
    PyObject* threads = nullptr;
    PyObject* max_output = nullptr;
    PyObject* window_limit = nullptr;
    parse(tuple, "OOO", threads, max_output, window_limit);

    Options options;
    set_option(options.threads, threads, "threads");
    set_option(options.max_output, max_output, "max_output");
    set_option(options.window_limit, window_limit, "window_limit");
    return options;
}

} // namespace huff::python
