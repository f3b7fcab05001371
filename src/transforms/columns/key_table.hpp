// Hashes of short strings, and a table for them whose time no input can spoil.
#pragma once

#include "base/buffer.hpp"
#include "base/scatter.hpp"

#include <algorithm>

namespace huff::detail {

/// `bytes` are followed by padding.
inline uint64_t hash_of(Bytes bytes, uint64_t hash) {
    for (size_t i = 0; i < bytes.size(); i += 8) {
        const uint64_t word = load<uint64_t>(&bytes[i])
                              << 8 * (8 - std::min<size_t>(8, bytes.size() - i));
        hash = (std::rotl(hash, 29) ^ word) * hash_multiplier;
    }
    return hash + bytes.size();
}

/// Remembers a small number for each key. Where too many keys collide, it forgets one.
class KeyTable {
public:
    explicit KeyTable(size_t most_keys) : slots_(std::bit_ceil(2 * most_keys) + max_probes) {}

    /// 0 if the key is new, for the caller to fill in.
    uint16_t& operator[](uint64_t key) {
        key = (key ^ key >> 32) * hash_multiplier;
        const auto check = static_cast<uint16_t>(key >> 16);
        Slot* slot = &slots_[static_cast<size_t>((key >> 32) * (slots_.size() - max_probes) >> 32)];
        for (size_t probes = 1; probes < max_probes && slot->number != 0 && slot->check != check;
             ++probes) {
            ++slot;
        }
        if (slot->check != check) {
            *slot = {check, 0};
        }
        return slot->number;
    }

private:
    static constexpr size_t max_probes = 8;
    struct Slot {
        uint16_t check = 0;
        uint16_t number = 0;
    };
    ScratchVector<Slot> slots_;
};

} // namespace huff::detail
