// What it takes to call C++ from Python and back: references, buffers, the GIL and exceptions.
#pragma once

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <huff/huff.hpp>

#include <exception>
#include <memory>
#include <span>

namespace huff::python {

struct DropReference {
    void operator()(PyObject* object) const { Py_DECREF(object); }
};
using Object = std::unique_ptr<PyObject, DropReference>;

/// A Python exception on its way through C++, perhaps from one thread to another.
class PythonError : public std::exception {
public:
    /// Takes over the exception that is set.
    PythonError();
    /// Sets it again.
    void restore() const;

private:
    struct Parts;
    std::shared_ptr<Parts> parts_;
};

/// Owns the result of a call into Python, or throws if that has failed.
Object checked(PyObject* result);

[[noreturn]] void raise(PyObject* type, const char* message);

/// Makes the class HuffError, and returns a borrowed reference to it.
PyObject* error_type();

/// Sets the Python exception that stands for the C++ exception that is being handled.
void set_current_error() noexcept;

/// Makes a function for Python out of one that throws.
template <Object (*function)(PyObject*)>
PyObject* exported(PyObject* /*module*/, PyObject* arguments) noexcept {
    try {
        return function(arguments).release();
    } catch (...) {
        set_current_error();
        return nullptr;
    }
}

template <class... Targets>
void parse(PyObject* tuple, const char* format, Targets&... targets) {
    if (PyArg_ParseTuple(tuple, format, &targets...) == 0) {
        throw PythonError();
    }
}

/// Lets other Python threads run while it exists.
class ReleaseGil {
public:
    ReleaseGil() : state_(PyEval_SaveThread()) {}
    ReleaseGil(const ReleaseGil&) = delete;
    ReleaseGil& operator=(const ReleaseGil&) = delete;
    ~ReleaseGil();

private:
    PyThreadState* state_;
};

template <class Function>
auto without_gil(Function function) {
    const ReleaseGil released;
    return function();
}

/// Lets any thread call Python while it exists.
class HoldGil {
public:
    HoldGil();
    HoldGil(const HoldGil&) = delete;
    HoldGil& operator=(const HoldGil&) = delete;
    ~HoldGil() { PyGILState_Release(state_); }

private:
    PyGILState_STATE state_{};
};

/// The memory of a contiguous buffer, which cannot be resized or freed while this exists.
class View {
public:
    enum class Access { read, write };

    explicit View(PyObject* object, Access access = Access::read);
    View(const View&) = delete;
    View& operator=(const View&) = delete;
    ~View() { PyBuffer_Release(&buffer_); }

    [[nodiscard]] std::span<std::byte> bytes() const {
        return {static_cast<std::byte*>(buffer_.buf), static_cast<std::size_t>(buffer_.len)};
    }
    [[nodiscard]] std::size_t item_size() const {
        return static_cast<std::size_t>(buffer_.itemsize);
    }

private:
    Py_buffer buffer_{};
};

/// Of (level, threads, stride, matches, format, window), where None is the default.
Options compression_options(PyObject* tuple);

/// Of (threads, max_output, window_limit), where None is the default.
Options decompression_options(PyObject* tuple);

/// `value` as a size. Throws ErrorCode::invalid_argument, naming it, unless it is 0 to `most`.
std::uint64_t to_unsigned(PyObject* value, const char* name, std::uint64_t most = unlimited);

} // namespace huff::python
