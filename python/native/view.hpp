// Access to the memory of bytes, arrays and other buffers.
#pragma once

#include "interpreter.hpp"

namespace huff::python {

/// The memory of a contiguous buffer, which cannot be resized or freed while this exists. A buffer
/// of pointers is refused: reading it would store none of its data, and writing it would crash.
class View {
public:
    enum class Access { read, write };

    explicit View(PyObject* object, Access access = Access::read);

    [[nodiscard]] std::span<std::byte> bytes() const {
        return {static_cast<std::byte*>(held_.buffer.buf),
                static_cast<std::size_t>(held_.buffer.len)};
    }
    [[nodiscard]] std::size_t item_size() const {
        return static_cast<std::size_t>(held_.buffer.itemsize);
    }

    /// The content as an object of the type bytes. Any other buffer is copied, since it may change.
    [[nodiscard]] Object frozen() const;

    /// Warns if the items do not lie in the order in which `reshape` and `tobytes` count them.
    /// `stack_level` is as for warnings.warn, and 1 is the Python code that has called the module.
    void warn_of_fortran_order(int stack_level) const;

private:
    struct Held {
        Held() = default;
        Held(const Held&) = delete;
        Held& operator=(const Held&) = delete;
        ~Held() { PyBuffer_Release(&buffer); }

        Py_buffer buffer{};
    };

    Held held_;
};

} // namespace huff::python
