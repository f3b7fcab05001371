#include "archive/member_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace huff::cli::tar {
namespace {

std::string join(const std::vector<std::string_view>& parts) {
    return parts.empty() ? std::string(top_folder) : fmt::format("{}", fmt::join(parts, "/"));
}

} // namespace

std::vector<std::string_view> components(std::string_view path) {
    std::vector<std::string_view> parts;
    parts.reserve(static_cast<std::size_t>(std::count(path.begin(), path.end(), '/')) + 1);
    while (!path.empty()) {
        const std::string_view part = path.substr(0, path.find('/'));
        if (!part.empty() && part != ".") {
            parts.push_back(part);
        }
        path.remove_prefix(std::min(part.size() + 1, path.size()));
    }
    return parts;
}

std::string child_name(std::string_view folder, std::string_view leaf) {
    return folder == top_folder ? std::string(leaf) : fmt::format("{}/{}", folder, leaf);
}

std::string plain_name(std::string_view path) {
    return join(components(path));
}

bool can_escape(std::string_view path) {
    const auto parts = components(path);
    return path.starts_with('/') || std::find(parts.begin(), parts.end(), "..") != parts.end();
}

std::string storable_name(std::string_view path) {
    auto parts = components(path);
    parts.erase(parts.begin(), std::find(parts.rbegin(), parts.rend(), "..").base());
    return join(parts);
}

std::optional<std::string> stripped_name(std::string_view path, unsigned count) {
    for (; count > 0; --count) {
        const std::size_t next = path.find_first_not_of('/', path.find('/'));
        if (next == std::string_view::npos) {
            return std::nullopt;
        }
        path.remove_prefix(next);
    }
    return plain_name(path);
}

SplitName::SplitName(std::string_view name) : folder(top_folder), leaf(name) {
    if (const std::size_t slash = name.rfind('/'); slash != std::string_view::npos) {
        folder = name.substr(0, slash);
        leaf = name.substr(slash + 1);
    }
}

} // namespace huff::cli::tar
