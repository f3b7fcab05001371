#include "interpreter.hpp"

#include <chrono>
#include <limits>
#include <new>
#include <string>
#include <string_view>
#include <thread>
#include <utility>

namespace huff::python {
namespace {

/// Python ends a daemon thread that asks for the GIL during shutdown, by unwinding its stack. Our
/// destructors would then touch a dying interpreter, so the thread sleeps until the exit instead.
template <class Function>
void take_gil(Function take) {
    try {
        take();
    } catch (...) {
        for (;;) {
            std::this_thread::sleep_for(std::chrono::hours(1));
        }
    }
}

/// In the notation of the struct module, where a field's name stands between colons.
bool has_objects(std::string_view format) {
    bool in_name = false;
    for (const char code : format) {
        in_name = in_name != (code == ':');
        if (code == 'O' && !in_name) {
            return true;
        }
    }
    return false;
}

template <class Number>
void set_option(Number& option, PyObject* value, const char* name) {
    if (value != Py_None) {
        option = static_cast<Number>(to_unsigned(value, name, std::numeric_limits<Number>::max()));
    }
}

} // namespace

struct PythonError::Parts {
    Parts() { PyErr_Fetch(&type, &value, &traceback); }
    Parts(const Parts&) = delete;
    Parts& operator=(const Parts&) = delete;
    ~Parts() {
        const HoldGil gil;
        Py_XDECREF(type);
        Py_XDECREF(value);
        Py_XDECREF(traceback);
    }

    PyObject* type = nullptr;
    PyObject* value = nullptr;
    PyObject* traceback = nullptr;
};

PythonError::PythonError() : parts_(std::make_shared<Parts>()) {}

void PythonError::restore() const {
    // The references move, as the traceback would keep alive the decoder that keeps this. A decoder
    // repeats its failure, so later calls find nothing left.
    if (parts_->type == nullptr) {
        PyErr_SetString(PyExc_OSError, "an earlier read of the file failed");
        return;
    }
    PyErr_Restore(std::exchange(parts_->type, nullptr), std::exchange(parts_->value, nullptr),
                  std::exchange(parts_->traceback, nullptr));
}

Object checked(PyObject* result) {
    if (result == nullptr) {
        throw PythonError();
    }
    return Object(result);
}

void raise(PyObject* type, const char* message) {
    PyErr_SetString(type, message);
    throw PythonError();
}

PyObject* error_type() {
    static PyObject* const type =
        checked(PyErr_NewExceptionWithDoc("huff.HuffError",
                                          "Data that cannot be decoded, or an invalid option.",
                                          PyExc_ValueError, nullptr))
            .release();
    return type;
}

void set_current_error() noexcept {
    try {
        throw;
    } catch (const PythonError& error) {
        error.restore();
    } catch (const Error& error) {
        PyErr_SetString(error_type(), error.what());
    } catch (const std::bad_alloc&) {
        PyErr_NoMemory();
    } catch (const std::exception& error) {
        PyErr_SetString(PyExc_SystemError, error.what());
    }
}

ReleaseGil::~ReleaseGil() {
    take_gil([this] { PyEval_RestoreThread(state_); });
}

HoldGil::HoldGil() {
    take_gil([this] { state_ = PyGILState_Ensure(); });
}

View::View(PyObject* object, Access access) {
    const int flags = PyBUF_ANY_CONTIGUOUS | (access == Access::write ? PyBUF_WRITABLE : 0);
    if (PyObject_GetBuffer(object, &buffer_, flags | PyBUF_FORMAT) != 0) {
        PyErr_Clear(); // NumPy's dates and times have no format, but are plain integers.
        if (PyObject_GetBuffer(object, &buffer_, flags) != 0) {
            throw PythonError();
        }
    } else if (buffer_.format != nullptr && has_objects(buffer_.format)) {
        PyBuffer_Release(&buffer_);
        raise(PyExc_TypeError, "an array of objects holds only their addresses, not their data");
    }
}

std::uint64_t to_unsigned(PyObject* value, const char* name, std::uint64_t most) {
    const Object integer = checked(PyNumber_Index(value));
    const std::uint64_t number = PyLong_AsUnsignedLongLong(integer.get());
    if (PyErr_Occurred() != nullptr || number > most) {
        PyErr_Clear();
        throw Error(ErrorCode::invalid_argument, std::string(name) + " is negative or too large");
    }
    return number;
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
