// A map from members' names, which takes the same few bytes for a name of any length.
#pragma once

#include <cstdint>
#include <deque>
#include <limits>
#include <new>
#include <string_view>
#include <utility>
#include <vector>

namespace huff::cli::tar {

/// A 128-bit hash that stands for a name. Its key is random for each run, so that an archive cannot
/// be made to hold two names with one hash.
struct NameHash {
    explicit NameHash(std::string_view name);
    friend bool operator==(const NameHash&, const NameHash&) = default;

    std::uint64_t low;
    std::uint64_t high;
};

/// A name costs its hash, its value, and 8 to 16 bytes of index. Values never move.
template <class Value>
class NameTable {
public:
    /// Null if the name is not there.
    [[nodiscard]] Value* find(std::string_view name) {
        const std::uint32_t index = slots_[slot_of(NameHash(name))];
        return index == vacant ? nullptr : &entries_[index].value;
    }
    [[nodiscard]] const Value* find(std::string_view name) const {
        const std::uint32_t index = slots_[slot_of(NameHash(name))];
        return index == vacant ? nullptr : &entries_[index].value;
    }

    /// The name's value, and whether it had to be added.
    std::pair<Value&, bool> insert(std::string_view name) {
        if (2 * entries_.size() >= slots_.size()) {
            grow();
        }
        const NameHash hash(name);
        std::uint32_t& index = slots_[slot_of(hash)];
        const bool is_new = index == vacant;
        if (is_new) {
            entries_.emplace_back(hash);
            index = static_cast<std::uint32_t>(entries_.size() - 1);
        }
        return {entries_[index].value, is_new};
    }

private:
    struct Entry {
        explicit Entry(NameHash name) : hash(name) {}

        NameHash hash;
        Value value{};
    };

    static constexpr std::uint32_t vacant = std::numeric_limits<std::uint32_t>::max();

    /// The slot that holds the index of the hash's entry, or else the vacant one where it belongs.
    [[nodiscard]] std::size_t slot_of(const NameHash& hash) const {
        for (std::uint64_t probe = hash.low;; ++probe) {
            const auto slot = static_cast<std::size_t>(probe & (slots_.size() - 1));
            if (slots_[slot] == vacant || entries_[slots_[slot]].hash == hash) {
                return slot;
            }
        }
    }

    void grow() {
        if (entries_.size() > vacant / 2) {
            throw std::bad_alloc();
        }
        slots_.assign(2 * slots_.size(), vacant);
        for (std::uint32_t index = 0; index < entries_.size(); ++index) {
            slots_[slot_of(entries_[index].hash)] = index;
        }
    }

    std::deque<Entry> entries_;
    /// An open hash table of indexes into `entries_`. Its size is a power of two.
    std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(64, vacant);
};

} // namespace huff::cli::tar
