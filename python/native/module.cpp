// huff._native, on which the package's Python code is built.
#include "functions.hpp"

#include <array>
#include <string>

namespace huff::python {
namespace {

template <ModuleFunction* function>
constexpr PyMethodDef method(const char* name) {
    return {name, exported<function, PyObject*>, METH_VARARGS, nullptr};
}

std::array methods{method<compress>("compress"),
                   method<decompress>("decompress"),
                   method<decompress_into>("decompress_into"),
                   method<can_compress_max>("can_compress_max"),
                   method<new_compressor>("new_compressor"),
                   method<compress_more>("compress_more"),
                   method<compress_rest>("compress_rest"),
                   method<new_decompressor>("new_decompressor"),
                   method<decompress_more>("decompress_more"),
                   method<is_at_end>("is_at_end"),
                   method<needs_input>("needs_input"),
                   method<unused_data>("unused_data"),
                   method<new_writer>("new_writer"),
                   method<flush>("flush"),
                   method<finish>("finish"),
                   method<has_failed>("has_failed"),
                   method<write_position>("write_position"),
                   method<new_reader>("new_reader"),
                   method<read>("read"),
                   method<read1>("read1"),
                   method<readline>("readline"),
                   method<read_whole_lines>("read_whole_lines"),
                   method<peek>("peek"),
                   method<readinto>("readinto"),
                   method<seek>("seek"),
                   method<read_position>("read_position"),
                   PyMethodDef{}};

/// HuffFile.write itself. In a class, it gets the instance as its first argument.
Object make_write_method() {
    // Python casts it back. The step through a type without arguments spares a warning.
    const auto with_keywords = reinterpret_cast<void (*)()>(exported<write, PyObject*, PyObject*>);
    static PyMethodDef definition{
        "write", reinterpret_cast<PyCFunction>(with_keywords), METH_VARARGS | METH_KEYWORDS,
        "write(self, /, data)\n--\n\nCompress a buffer, and return its size in bytes."};
    return checked(PyInstanceMethod_New(checked(PyCFunction_New(&definition, nullptr)).get()));
}

int fill_module(PyObject* module) noexcept {
    try {
        const std::string number(version());
        return PyModule_AddObjectRef(module, "write", make_write_method().get()) == 0
                   ? PyModule_AddStringConstant(module, "version", number.c_str())
                   : -1;
    } catch (...) {
        set_current_error();
        return -1;
    }
}

/// The list ends at the first slot that is left empty.
std::array<PyModuleDef_Slot, 4> make_slots() {
    std::array<PyModuleDef_Slot, 4> slots{};
    slots[0] = {Py_mod_exec, reinterpret_cast<void*>(fill_module)};
#if PY_VERSION_HEX >= 0x030C0000
    slots[1] = {Py_mod_multiple_interpreters, Py_MOD_PER_INTERPRETER_GIL_SUPPORTED};
#endif
#if PY_VERSION_HEX >= 0x030D0000
    slots[2] = {Py_mod_gil, Py_MOD_GIL_NOT_USED};
#endif
    return slots;
}

std::array module_slots = make_slots();

PyModuleDef module_definition{.m_base = PyModuleDef_HEAD_INIT,
                              .m_name = "huff._native",
                              .m_doc = nullptr,
                              .m_size = 0,
                              .m_methods = methods.data(),
                              .m_slots = module_slots.data(),
                              .m_traverse = nullptr,
                              .m_clear = nullptr,
                              .m_free = nullptr};

} // namespace
} // namespace huff::python

// Python derives this name from the module's.
PyMODINIT_FUNC PyInit__native() { // NOLINT(bugprone-reserved-identifier)
    return PyModuleDef_Init(&huff::python::module_definition);
}
