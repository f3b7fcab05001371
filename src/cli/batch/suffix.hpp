// The name that an output gets if the user gives none.
#pragma once

#include "batch/batch.hpp"
#include "names.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace huff::cli {

/// The default output for `path`, or nothing if a compressed file's name gives no hint.
[[nodiscard]] inline std::optional<std::string> output_name(std::string_view path, InputKind kind) {
    if (kind == InputKind::original) {
        return std::string(path).append(suffix);
    }
    if (!has_suffix(path)) {
        return std::nullopt;
    }
    const std::string name(path.substr(0, path.size() - suffix.size()));
    return name == standard_stream ? "./-" : name;
}

} // namespace huff::cli
