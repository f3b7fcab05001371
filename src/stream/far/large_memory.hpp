// Megabytes of memory that are filled once and then read at random.
#pragma once

#include "base/buffer.hpp"

namespace huff::detail {

/// Asks for huge pages where the system has them: the first touch of each small page would cost
/// about as much as decoding its bytes. Memory that is never touched costs nothing.
class LargeMemory {
public:
    LargeMemory() = default;
    explicit LargeMemory(size_t size);

    /// Their values are unspecified at first.
    [[nodiscard]] MutableBytes bytes() const { return bytes_; }

private:
    Buffer<> allocation_;
    MutableBytes bytes_;
};

} // namespace huff::detail
