#include "os/paths.hpp"

#include <algorithm>
#include <vector>

namespace huff::cli::os {

std::string_view take_component(std::string_view& path) {
    while (!path.empty()) {
        const std::string_view part = path.substr(0, path.find('/'));
        path.remove_prefix(std::min(part.size() + 1, path.size()));
        if (!part.empty() && part != ".") {
            return part;
        }
    }
    return {};
}

std::vector<std::string_view> components(std::string_view path) {
    std::vector<std::string_view> parts;
    parts.reserve(static_cast<std::size_t>(std::count(path.begin(), path.end(), '/')) + 1);
    for (auto part = take_component(path); !part.empty(); part = take_component(path)) {
        parts.push_back(part);
    }
    return parts;
}

std::string folder_of(const std::string& path) {
    const std::size_t slash = path.rfind('/');
    if (slash == std::string::npos) {
        return ".";
    }
    return path.substr(0, std::max(slash, root_size(path)));
}

std::string leaf_of(std::string_view path) {
    return std::string(path.substr(path.rfind('/') + 1));
}

std::string with_final_slash(const std::string& folder) {
    return folder.ends_with('/') ? folder : folder + '/';
}

std::string join(const std::string& folder, const std::string& path) {
    if (root_size(path) > 0) {
        return path;
    }
    return folder.empty() ? path : with_final_slash(folder) + path;
}

std::string confined_part(const std::string& path) {
    bool leads_out = root_size(path) > 0;
    std::vector<std::string> kept;
    for (const std::string_view part : components(std::string_view(path).substr(root_size(path)))) {
        if (part == ".." && kept.empty()) {
            leads_out = true;
        } else if (part == "..") {
            kept.pop_back();
        } else {
            kept.emplace_back(part);
        }
    }
    std::string confined;
    for (const std::string& part : kept) {
        confined = leads_out ? part : join(confined, part);
    }
    return confined;
}

} // namespace huff::cli::os
