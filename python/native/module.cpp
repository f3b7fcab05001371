// huff._native, on which the package's Python code is built.
#include "functions.hpp"

#include <array>
#include <string>

namespace huff::python {
namespace {

template <Object (*function)(PyObject*)>
constexpr PyMethodDef method(const char* name) {
    return {name, exported<function>, METH_VARARGS, nullptr};
}

Object make_module(PyObject* /*arguments*/) {
    static std::array methods{method<size_of>("size_of"),
                              method<compress>("compress"),
                              method<decompress>("decompress"),
                              method<decompress_into>("decompress_into"),
                              method<new_encoder>("new_encoder"),
                              method<encode>("encode"),

                              method<flush>("flush"),
                              method<finish>("finish"),
                              method<new_decoder>("new_decoder"),
                              method<decode>("decode"),
                              method<new_reader>("new_reader"),
                              method<read_at>("read_at"),
                              PyMethodDef{}};
    static PyModuleDef definition{PyModuleDef_HEAD_INIT,
                                  "huff._native",
                                  nullptr,
                                  -1,
                                  methods.data(),
                                  nullptr,
                                  nullptr,
                                  nullptr,
                                  nullptr};
    Object module = checked(PyModule_Create(&definition));
    const std::string number(version());
    if (PyModule_AddObjectRef(module.get(), "HuffError", error_type()) != 0 ||
        PyModule_AddStringConstant(module.get(), "version", number.c_str()) != 0) {
        throw PythonError();
    }
    return module;
}

} // namespace
} // namespace huff::python

// Python derives this name from the module's.
PyMODINIT_FUNC PyInit__native() { // NOLINT(bugprone-reserved-identifier)
    return huff::python::exported<huff::python::make_module>(nullptr, nullptr);
}
