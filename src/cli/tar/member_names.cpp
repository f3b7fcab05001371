#include "tar/member_names.hpp"

#include <fmt/core.h>

namespace huff::cli::tar {
namespace {

using os::take_component;

/// What follows the root and the last ".." component.
std::string_view inner_part(std::string_view path) {
    path.remove_prefix(os::root_size(path));
    for (std::string_view rest = path; !rest.empty();) {
        if (take_component(rest) == "..") {
            path = rest;
        }
    }
    return path;
}

} // namespace

std::string child_name(std::string_view folder, std::string_view leaf) {
    return folder == top_folder ? std::string(leaf) : fmt::format("{}/{}", folder, leaf);
}

std::string normalized_name(std::string_view path) {
    std::string name;
    name.reserve(path.size());
    for (auto part = take_component(path); !part.empty(); part = take_component(path)) {
        name.append(name.empty() ? "" : "/").append(part);
    }
    if (name.empty()) {
        name = top_folder;
    }
    return name;
}

bool can_escape(std::string_view path) {
    return inner_part(path).size() != path.size();
}

std::string storable_name(std::string_view path) {
    return normalized_name(inner_part(path));
}

std::string dropped_prefix(std::string_view path) {
    std::string_view rest = inner_part(path);
    const std::string_view first_kept = take_component(rest);
    std::string prefix(path.data(),
                       first_kept.empty() ? path.data() + path.size() : first_kept.data());
    return prefix.empty() ? prefix : os::with_final_slash(prefix);
}

std::vector<std::string_view> folders_above(std::string_view name) {
    std::vector<std::string_view> folders;
    for (std::size_t slash = name.find('/');
         slash != std::string_view::npos && folders.size() < max_depth;
         slash = name.find('/', slash + 1)) {
        folders.push_back(name.substr(0, slash));
    }
    return folders;
}

std::optional<std::string> stripped_name(std::string_view path, unsigned count) {
    for (; count > 0; --count) {
        const std::size_t next = path.find_first_not_of('/', path.find('/'));
        if (next == std::string_view::npos) {
            return std::nullopt;
        }
        path.remove_prefix(next);
    }
    return normalized_name(path);
}

SplitName::SplitName(std::string_view name) : folder(top_folder), leaf(name) {
    if (const std::size_t slash = name.rfind('/'); slash != std::string_view::npos) {
        folder = name.substr(0, slash);
        leaf = name.substr(slash + 1);
    }
}

} // namespace huff::cli::tar
