// Text whose meaning depends on the user's locale or time zone.
#pragma once

#include <cstdint>
#include <ctime>
#include <optional>
#include <string>

namespace huff::cli::os {

/// How much of a path a glob has to match.
enum class GlobExtent { whole_path, path_or_folder_above };

/// The `*` matches slashes too, and `?` and `[...]` stand for one character of the user's locale.
[[nodiscard]] bool matches_glob(const std::string& glob, const std::string& path,
                                GlobExtent extent);

/// Nothing if the year is out of range.
[[nodiscard]] std::optional<std::tm> local_time(std::int64_t seconds);

/// While this lives, C libraries on this thread take text for UTF-8, if is_available().
class Utf8Locale {
public:
    Utf8Locale();
    Utf8Locale(const Utf8Locale&) = delete;
    Utf8Locale& operator=(const Utf8Locale&) = delete;
    ~Utf8Locale();

    [[nodiscard]] static bool is_available();

private:
    void* previous_;
};

} // namespace huff::cli::os
