// Counts and lengths as symbols for a tree. The few that are too large for a byte get the symbol
// number_escape, and the remainder follows the block's sequences as a varint.
#pragma once

#include "base/buffer.hpp"
#include "base/byte_writer.hpp"
#include "kernels/matches/types.hpp"

#include <algorithm>

namespace huff::detail {

constexpr uint8_t number_symbol(size_t number) {
    return static_cast<uint8_t>(std::min<size_t>(number, number_escape));
}

class Escapes {
public:
    /// Keeps the rest of a number that escapes.
    uint8_t symbol_for(size_t number) {
        if (number >= number_escape) [[unlikely]] {
            rests_.push_back(static_cast<uint32_t>(number - number_escape));
        }
        return number_symbol(number);
    }

    void write(ByteWriter& out) const {
        for (const uint32_t rest : rests_) {
            out.varint(rest);
        }
    }

private:
    ScratchVector<uint32_t> rests_;
};

} // namespace huff::detail
