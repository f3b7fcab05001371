// JSON text from raw bytes.
#pragma once

#include <string>
#include <string_view>

namespace huff::cli {

/// `raw` as a JSON string, quotes included. Each byte that is not valid UTF-8 becomes U+FFFD.
[[nodiscard]] std::string json_string(std::string_view raw);

/// `"key":"name"`. JSON cannot hold a name that is not UTF-8, so for those `,"key_hex":"..."`
/// follows with the exact bytes.
[[nodiscard]] std::string json_name_member(std::string_view key, std::string_view name);

} // namespace huff::cli
