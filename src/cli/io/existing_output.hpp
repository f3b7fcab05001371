// Telling an earlier output from a file that was named as the output by mistake.
//
// -f would destroy the second kind, so the error for it must not suggest -f.
#pragma once

#include <string>
#include <string_view>

namespace huff::cli {

enum class Content {
    nothing, ///< Nothing could be lost: the file is missing or empty, or is a device or pipe.
    folder,
    tar,
    compressed,
    compressed_tar,
    other, ///< Also a file that cannot be read.
};

[[nodiscard]] inline bool is_compressed(Content content) {
    return content == Content::compressed || content == Content::compressed_tar;
}

/// Judges by the first bytes of the file. "-" holds nothing.
[[nodiscard]] Content content_of(const std::string& path);

/// Throws a Failure which says that `path` is the output, and ends in `advice`.
[[noreturn]] void refuse_output(const std::string& path, std::string_view advice);

} // namespace huff::cli
