// UTF-16 and UTF-32, in which Windows tools save text.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace huff::cli {

struct WideEncoding {
    std::string_view name;
    std::string_view byte_order_mark; ///< It is one code unit long.
    bool is_big_endian = false;
};

/// The encoding that a byte-order mark at the start of `text` names, unless that is UTF-8.
[[nodiscard]] std::optional<WideEncoding> marked_encoding(std::string_view text);

struct ConvertedText {
    std::string utf8;
    std::size_t bytes_read = 0; ///< It stops before the first character that is malformed.
};

/// `text` starts with the byte-order mark, which is dropped.
[[nodiscard]] ConvertedText to_utf8(std::string_view text, const WideEncoding& encoding);

} // namespace huff::cli
