#include "interpreter.hpp"

#include <cerrno>
#include <cstring>
#include <new>

namespace huff::python {
namespace {

void set_huff_error(const Error& error) noexcept {
    // A file that is cut before its first byte is cut too.
    const bool is_cut =
        error.code() == ErrorCode::truncated || error.code() == ErrorCode::empty_input;
    try {
        const Object type = error_class(is_cut ? "TruncatedError" : "HuffError");
        // The message may hold a file's name, in which Python allows surrogates.
        const Object message = checked(PyUnicode_DecodeUTF8(
            error.what(), static_cast<Py_ssize_t>(std::strlen(error.what())), "surrogatepass"));
        PyErr_SetObject(type.get(), message.get());
    } catch (const PythonError&) {
        return; // That error is set instead.
    }
}

} // namespace

CaughtError::CaughtError() {
    PyObject* type = nullptr;
    PyObject* value = nullptr;
    PyObject* traceback = nullptr;
    PyErr_Fetch(&type, &value, &traceback);
    PyErr_NormalizeException(&type, &value, &traceback);
    type_.reset(type);
    value_.reset(value);
    traceback_.reset(traceback);
}

void CaughtError::rethrow() {
    PyErr_Restore(type_.release(), value_.release(), traceback_.release());
    throw PythonError();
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

void raise_would_block(const char* message) {
    PyErr_SetObject(PyExc_BlockingIOError, checked(Py_BuildValue("is", EAGAIN, message)).get());
    throw PythonError();
}

void set_current_error() noexcept {
    try {
        throw;
    } catch (const PythonError&) {
        return; // It is set already.
    } catch (const Error& error) {
        set_huff_error(error);
    } catch (const std::bad_alloc&) {
        PyErr_NoMemory();
    } catch (const std::exception& error) {
        PyErr_SetString(PyExc_SystemError, error.what());
    }
}

Object attribute(PyObject* object, const char* name) {
    return checked(enter_python([&] { return PyObject_GetAttrString(object, name); }));
}

Object error_class(const char* name) {
    const Object errors =
        checked(enter_python([] { return PyImport_ImportModule("huff._errors"); }));
    return attribute(errors.get(), name);
}

void run_signal_handlers() {
    if (enter_python(PyErr_CheckSignals) != 0) {
        throw PythonError();
    }
}

Object to_bytes(std::span<const std::byte> bytes) {
    return checked(PyBytes_FromStringAndSize(reinterpret_cast<const char*>(bytes.data()),
                                             static_cast<Py_ssize_t>(bytes.size())));
}

Object uninitialised_bytes(std::uint64_t size) {
    if (size > PY_SSIZE_T_MAX / 2) {
        throw std::bad_alloc();
    }
    return checked(PyBytes_FromStringAndSize(nullptr, static_cast<Py_ssize_t>(size)));
}

Object resized(Object bytes, std::size_t size) {
    PyObject* object = bytes.release();
    _PyBytes_Resize(&object, static_cast<Py_ssize_t>(size)); // It leaves null if it fails.
    return checked(object);
}

} // namespace huff::python
