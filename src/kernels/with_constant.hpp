// Turns a small run-time number into a compile-time one, so that a loop is built for each value.
#pragma once

#include <cassert>
#include <cstddef>

namespace huff::detail {

/// Calls `function.operator()<N>()` with N = `value`, which is from `Low` to `High`.
template <std::size_t Low, std::size_t High, class Function>
void with_constant(std::size_t value, Function function) {
    assert(value >= Low && value <= High);
    if constexpr (Low < High) {
        if (value != Low) {
            return with_constant<Low + 1, High>(value, function);
        }
    }
    function.template operator()<Low>();
}

} // namespace huff::detail
