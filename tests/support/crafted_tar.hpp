// Tars put together block by block, for what GNU tar cannot be asked to write.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace huff::test {

struct TarEntry {
    std::string name;
    std::string content{};
    char type = '0';
    unsigned mode = 0644;
    std::string link_target{};
    unsigned uid = 0;
    std::string user{};
};

/// A ustar header and the padded content.
[[nodiscard]] std::string tar_entry(const TarEntry& entry);

/// A pax header: for the next member, or with the type 'g' for all later ones.
[[nodiscard]] std::string
pax_header(const std::vector<std::pair<std::string, std::string>>& records, char type = 'x');

} // namespace huff::test
