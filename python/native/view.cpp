#include "view.hpp"

#include <string_view>

namespace huff::python {
namespace {

/// The format is in the notation of the struct module, where a field's name stands between colons.
/// O is an object. The others are from ctypes: pointers to data, to functions and to strings.
bool names_pointers(std::string_view format) {
    bool in_name = false;
    for (; !format.empty(); format.remove_prefix(1)) {
        in_name = in_name != format.starts_with(':');
        const bool is_complex =
            format.starts_with("Zf") || format.starts_with("Zd") || format.starts_with("Zg");
        if (!in_name && !is_complex && format.find_first_of("O&XzZ") == 0) {
            return true;
        }
    }
    return false;
}

/// NumPy knows what a format does not say. It gives none at all for dates or for StringDType, and
/// calls the fields that a view leaves out padding.
bool has_dtype_with_pointers(PyObject* object) {
    if (PyMemoryView_Check(object) && PyMemoryView_GET_BASE(object) != nullptr) {
        object = PyMemoryView_GET_BASE(object);
    }
    try {
        return attribute(attribute(object, "dtype").get(), "hasobject").get() == Py_True;
    } catch (const PythonError&) {
        if (PyErr_ExceptionMatches(PyExc_AttributeError) == 0) {
            throw;
        }
        PyErr_Clear();
        return false;
    }
}

bool holds_pointers(const Py_buffer& buffer) {
    if (buffer.format == nullptr) {
        return has_dtype_with_pointers(buffer.obj);
    }
    const std::string_view format = buffer.format;
    return names_pointers(format) ||
           (format.starts_with("T{") && has_dtype_with_pointers(buffer.obj));
}

} // namespace

View::View(PyObject* object, Access access) {
    const auto get = [&](int flags) {
        flags |= PyBUF_ANY_CONTIGUOUS | (access == Access::write ? PyBUF_WRITABLE : 0);
        return enter_python([&] { return PyObject_GetBuffer(object, &held_.buffer, flags); }) == 0;
    };
    if (!get(PyBUF_FORMAT)) {
        if (PyErr_ExceptionMatches(PyExc_Exception) == 0) {
            throw PythonError();
        }
        PyErr_Clear(); // NumPy's dates and times have no format, but are plain integers.
        if (!get(0)) {
            throw PythonError();
        }
    }
    if (holds_pointers(held_.buffer)) {
        raise(PyExc_TypeError, "an array of objects holds only their addresses, not their data; "
                               "convert it to a type of fixed size, or pickle it");
    }
}

Object View::frozen() const {
    PyObject* const owner = held_.buffer.obj;
    const bool is_all_of_bytes = owner != nullptr && PyBytes_CheckExact(owner) &&
                                 PyBytes_GET_SIZE(owner) == held_.buffer.len;
    return is_all_of_bytes ? Object(Py_NewRef(owner)) : to_bytes(bytes());
}

void View::warn_of_fortran_order(int stack_level) const {
    if (PyBuffer_IsContiguous(&held_.buffer, 'C') != 0) {
        return;
    }
    const Object category = error_class("FortranOrderWarning");
    constexpr const char* message =
        "the array is in Fortran order, and huff takes its bytes as they lie in memory, so its "
        "items come out scrambled in an array of the usual order. Use an array in C order, such "
        "as numpy.ascontiguousarray(array), or pass array.T to keep Fortran order on purpose";
    if (enter_python([&] { return PyErr_WarnEx(category.get(), message, stack_level); }) != 0) {
        throw PythonError();
    }
}

} // namespace huff::python
