#include "arguments/syntax.hpp"

#include "failure.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace huff::cli {

TakeValue append_to(std::vector<std::string>& values) {
    return [&values](const std::string& value) { values.push_back(value); };
}

void Syntax::add_flag(std::string names, std::function<void()> act, std::string help) {
    add_value(
        std::move(names), "", [act = std::move(act)](const std::string&) { act(); },
        std::move(help));
}

void Syntax::add_switch(std::string names, bool& value, std::string help) {
    add_flag(
        std::move(names), [&value] { value = true; }, std::move(help));
}

void Syntax::add_value(std::string names, std::string value_name, TakeValue take,
                       std::string help) {
    options.push_back({std::move(names), std::move(value_name), std::move(take), std::move(help)});
}

void Syntax::add_single_value(std::string names, std::string value_name, TakeValue take,
                              std::string help, std::string advice) {
    TakeValue take_once = [take = std::move(take), name = names.substr(0, names.find(',')),
                           advice = std::move(advice),
                           is_taken = false](const std::string& value) mutable {
        if (std::exchange(is_taken, true)) {
            throw UsageError(fmt::format("{} can be given only once; {}", name, advice));
        }
        take(value);
    };
    add_value(std::move(names), std::move(value_name), std::move(take_once), std::move(help));
}

void Syntax::add_operand(std::string name, Count count, TakeValue take, std::string help) {
    operands.push_back({std::move(name), count, std::move(take), std::move(help)});
}

void Syntax::add_conflict(std::string name, std::string other_name) {
    conflicts.emplace_back(std::move(name), std::move(other_name));
}

const Syntax::Option* Syntax::find(std::string_view name) const {
    for (const Option& option : options) {
        for (std::string_view rest = option.names; !rest.empty();) {
            const std::string_view one_name = rest.substr(0, rest.find(','));
            if (one_name == name) {
                return &option;
            }
            rest.remove_prefix(std::min(one_name.size() + 1, rest.size()));
        }
    }
    return nullptr;
}

} // namespace huff::cli
