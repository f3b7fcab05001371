#include "archive/selection.hpp"

#include "archive/member_names.hpp"

namespace huff::cli::tar {

Selection::Selection(const std::vector<std::string>& names) {
    for (const std::string& name : names) {
        // An unset shell variable must not turn into the top folder and so select everything.
        wishes_[name.empty() ? name : plain_name(name)].typed = name;
    }
}

bool Selection::wants(std::string_view plain_name) {
    bool wanted = wishes_.empty();
    for (std::string_view name = plain_name;;) {
        if (const auto wish = wishes_.find(name); wish != wishes_.end()) {
            wanted = wish->second.found = true;
        }
        if (name == top_folder) {
            return wanted;
        }
        const std::size_t slash = name.rfind('/');
        name = slash == std::string_view::npos ? top_folder : name.substr(0, slash);
    }
}

std::vector<std::string> Selection::missing() const {
    std::vector<std::string> names;
    for (const auto& [plain, wish] : wishes_) {
        if (!wish.found) {
            names.push_back(wish.typed);
        }
    }
    return names;
}

} // namespace huff::cli::tar
