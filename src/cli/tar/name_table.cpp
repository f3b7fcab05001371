#include "tar/name_table.hpp"

#define XXH_INLINE_ALL
#define XXH_VECTOR XXH_SCALAR // Names are short, and the vector headers are slow to compile.
#include <xxhash.h>

#include <array>
#include <random>

namespace huff::cli::tar {

NameHash::NameHash(std::string_view name) {
    using Key = std::array<std::uint32_t, XXH3_SECRET_SIZE_MIN / sizeof(std::uint32_t)>;
    static const Key key = [] {
        Key words{};
        std::random_device random;
        for (std::uint32_t& word : words) {
            word = random();
        }
        return words;
    }();
    const XXH128_hash_t hash =
        XXH3_128bits_withSecret(name.data(), name.size(), key.data(), sizeof key);
    low = hash.low64;
    high = hash.high64;
}

} // namespace huff::cli::tar
