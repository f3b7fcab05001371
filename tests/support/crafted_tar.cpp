#include "support/crafted_tar.hpp"

#include <iomanip>
#include <sstream>

namespace huff::test {
namespace {

constexpr std::size_t tar_block = 512;

std::string octal(std::size_t number, int digits) {
    std::ostringstream text;
    text << std::oct << std::setw(digits) << std::setfill('0') << number;
    return text.str();
}

} // namespace

std::string tar_entry(const TarEntry& entry) {
    std::string header(tar_block, '\0');
    const auto put = [&](std::size_t offset, const std::string& field) {
        header.replace(offset, field.size(), field);
    };
    put(0, entry.name);
    put(100, octal(entry.mode, 7));
    put(108, octal(entry.uid, 7));
    put(116, octal(0, 7));
    put(124, octal(entry.content.size(), 11));
    put(136, octal(0, 11));
    put(148, std::string(8, ' ')); // The checksum counts its own field as spaces.
    put(156, {entry.type});
    put(157, entry.link_target);
    put(257, "ustar");
    put(263, "00");
    put(265, entry.user);
    std::size_t sum = 0;
    for (const char byte : header) {
        sum += static_cast<unsigned char>(byte);
    }
    put(148, octal(sum, 6) + '\0');
    const std::size_t padding = (tar_block - entry.content.size() % tar_block) % tar_block;
    return header + entry.content + std::string(padding, '\0');
}

std::string pax_header(const std::vector<std::pair<std::string, std::string>>& records, char type) {
    std::string body;
    for (const auto& [key, value] : records) {
        const std::string rest = (' ' + key).append("=").append(value).append("\n");
        std::size_t length = rest.size(); // It counts its own digits too.
        while (length != rest.size() + std::to_string(length).size()) {
            ++length;
        }
        body += std::to_string(length) + rest;
    }
    return tar_entry({.name = "pax", .content = body, .type = type});
}

} // namespace huff::test
