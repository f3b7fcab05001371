#include "cli/support/samples.hpp"

#include "support/structured.hpp"

#include <random>
#include <string_view>

namespace huff::test {

std::string sample_text(std::size_t size, unsigned seed) {
    constexpr std::string_view letters = "      eeeeeetttttaaaaoooiiinnnsshhrrdlcumwfgypb\n";
    std::string text = sample_noise(size, seed);
    for (char& letter : text) {
        letter = letters[static_cast<unsigned char>(letter) % letters.size()];
    }
    return text;
}

std::string sample_noise(std::size_t size, unsigned seed) {
    std::mt19937 random(seed);
    std::string noise(size, '\0');
    for (char& byte : noise) {
        byte = static_cast<char>(random());
    }
    return noise;
}

std::string sample_table(std::size_t size) {
    return {reinterpret_cast<const char*>(table(size).data()), size};
}

std::string sample_code(std::size_t size) {
    return {reinterpret_cast<const char*>(x86_64_code(size).data()), size};
}

} // namespace huff::test
