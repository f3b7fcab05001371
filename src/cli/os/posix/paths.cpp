#include "os/paths.hpp"

#include "os/console.hpp"
#include "os/process.hpp"

#include <charconv>
#include <filesystem>

namespace huff::cli::os {

std::string folder_of(const std::string& path) {
    const std::size_t slash = path.rfind('/');
    if (slash == std::string::npos) {
        return ".";
    }
    return slash == 0 ? "/" : path.substr(0, slash);
}

std::string join(const std::string& folder, const std::string& path) {
    return std::filesystem::path(folder) / path;
}

std::string confined_part(const std::string& path) {
    const std::filesystem::path normal = std::filesystem::path(path).lexically_normal();
    const bool leads_out = normal.is_absolute() || (!normal.empty() && *normal.begin() == "..");
    return leads_out ? normal.filename() : normal;
}

Result<std::string> real_path(const std::string& path) {
    Error error;
    std::string resolved = std::filesystem::canonical(path, error);
    if (error) {
        return error;
    }
    return resolved;
}

std::optional<Handle> handle_named_by(std::string_view path) {
    if (path == "/dev/stdin") {
        return standard_input();
    }
    if (path == "/dev/stdout") {
        return standard_output();
    }
    if (path == "/dev/stderr") {
        return standard_error();
    }
    for (const std::string_view prefix : {"/dev/fd/", "/proc/self/fd/"}) {
        if (path.starts_with(prefix)) {
            int number = 0;
            const char* const end = path.data() + path.size();
            const auto parsed = std::from_chars(path.data() + prefix.size(), end, number);
            if (parsed.ec == std::errc{} && parsed.ptr == end) {
                return Handle{number};
            }
        }
    }
    return std::nullopt;
}

std::string temporary_folder() {
    const std::string folder = environment("TMPDIR");
    return folder.empty() ? "/tmp" : folder;
}

} // namespace huff::cli::os
