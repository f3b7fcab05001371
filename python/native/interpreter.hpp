// What it takes to call C++ from Python and back: references, exceptions and the GIL.
//
// The module keeps no Python object of its own, and calls Python only on the thread that has called
// it. So it works in any number of interpreters. In a Python without a GIL, releasing the GIL means
// letting the garbage collector go on without this thread.
#pragma once

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <huff/huff.hpp>

#include <chrono>
#include <exception>
#include <memory>
#include <span>
#include <thread>

namespace huff::python {

struct DropReference {
    void operator()(PyObject* object) const { Py_DECREF(object); }
};
using Object = std::unique_ptr<PyObject, DropReference>;

/// Says that a Python exception is set on this thread.
class PythonError : public std::exception {};

/// Takes the exception that is set, so that Python can be called while it is handled.
class CaughtError {
public:
    CaughtError();

    [[nodiscard]] PyObject* value() const { return value_.get(); }
    [[noreturn]] void rethrow();

private:
    Object type_;
    Object value_;
    Object traceback_;
};

/// Owns the result of a call into Python, or throws if that has failed.
Object checked(PyObject* result);

[[noreturn]] void raise(PyObject* type, const char* message);

/// Raises BlockingIOError.
[[noreturn]] void raise_would_block(const char* message);

/// Sets the Python exception that stands for the C++ exception that is being handled.
void set_current_error() noexcept;

/// Makes a function for Python out of one that throws.
template <auto function, class... Arguments>
PyObject* exported(PyObject* /*module*/, Arguments... arguments) noexcept {
    try {
        return function(arguments...).release();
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

/// For whatever may wait for the GIL, as any Python code can. Python ends a daemon thread that does
/// so during shutdown, by unwinding its stack. Our destructors would then touch a dying
/// interpreter, so the thread sleeps until the exit instead.
template <class Function>
auto enter_python(Function function) {
    try {
        return function();
    } catch (...) {
        for (;;) {
            std::this_thread::sleep_for(std::chrono::hours(1));
        }
    }
}

/// `format` describes a tuple of the arguments, as for Py_BuildValue.
template <class... Arguments>
Object call_method(PyObject* object, const char* name, const char* format, Arguments... arguments) {
    return checked(
        enter_python([&] { return PyObject_CallMethod(object, name, format, arguments...); }));
}

Object attribute(PyObject* object, const char* name);

/// A class from huff/_errors.py.
Object error_class(const char* name);

/// Runs the handlers of signals that have come, and throws if one raises, as that of Ctrl-C does.
void run_signal_handlers();

inline Object none() {
    return Object(Py_NewRef(Py_None));
}

Object to_bytes(std::span<const std::byte> bytes);

/// The memory of an object of the type bytes.
inline std::span<std::byte> content(const Object& bytes) {
    return {reinterpret_cast<std::byte*>(PyBytes_AS_STRING(bytes.get())),
            static_cast<std::size_t>(PyBytes_GET_SIZE(bytes.get()))};
}

Object uninitialised_bytes(std::uint64_t size);

/// For bytes that nothing else refers to yet.
Object resized(Object bytes, std::size_t size);

/// Lets other Python threads run while it exists.
class ReleaseGil {
public:
    ReleaseGil() : state_(PyEval_SaveThread()) {}
    ReleaseGil(const ReleaseGil&) = delete;
    ReleaseGil& operator=(const ReleaseGil&) = delete;
    ~ReleaseGil() {
        enter_python([this] { PyEval_RestoreThread(state_); });
    }

private:
    friend class RegainGil;
    PyThreadState* state_;
};

/// Undoes a ReleaseGil of the same thread while it exists. PyGILState_Ensure would enter the main
/// interpreter, whichever the thread has come from.
class RegainGil {
public:
    explicit RegainGil(const ReleaseGil& released) {
        enter_python([&] { PyEval_RestoreThread(released.state_); });
    }
    RegainGil(const RegainGil&) = delete;
    RegainGil& operator=(const RegainGil&) = delete;
    ~RegainGil() { PyEval_SaveThread(); }
};

template <class Function>
auto without_gil(Function function) {
    const ReleaseGil released;
    return function();
}

} // namespace huff::python
