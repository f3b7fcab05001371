// What a command accepts, as plain data. Only parser.cpp sees CLI11, which is slow to compile.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace huff::cli {

/// Receives one value from the command line. It may throw UsageError.
using TakeValue = std::function<void(const std::string&)>;

/// Stores the value in a string or an optional string.
template <class Field>
[[nodiscard]] TakeValue store_in(Field& field) {
    return [&field](const std::string& value) { field = value; };
}

[[nodiscard]] TakeValue append_to(std::vector<std::string>& values);

/// Options act in the order in which they are typed, so of -k and --rm, the last wins. The
/// variables that they are bound to must outlive the parsing.
struct Syntax {
    struct Option {
        std::string names;      ///< Such as "-T,--threads".
        std::string value_name; ///< Empty for a flag.
        TakeValue take;
        std::string help; ///< Empty to leave the option out of --help.
        /// Whether a flag may be given as --name=VALUE too. Without one, `take` gets "".
        bool may_have_value = false;
        std::string heading = "Options"; ///< The one under which --help shows it.

        [[nodiscard]] bool never_has_value() const { return value_name.empty() && !may_have_value; }
    };

    /// How many arguments an operand stands for.
    enum class Count { optional, one, any };

    struct Operand {
        std::string name;
        Count count;
        TakeValue take;
        std::string help;
    };

    void add_flag(std::string names, std::function<void()> act, std::string help);
    /// A flag that turns `value` on.
    void add_switch(std::string names, bool& value, std::string help);
    /// `take` is called each time that the option is given.
    void add_value(std::string names, std::string value_name, TakeValue take, std::string help);
    /// An option that makes no sense twice. `advice` ends the error message for a repeat.
    void add_single_value(std::string names, std::string value_name, TakeValue take,
                          std::string help, std::string advice);
    void add_operand(std::string name, Count count, TakeValue take, std::string help);
    /// Makes it an error to give both. Each is one name of an option or operand.
    void add_conflict(std::string name, std::string other_name);

    /// The option with this one name, such as "-T", or null.
    [[nodiscard]] const Option* find(std::string_view name) const;

    std::vector<Option> options;
    std::vector<Operand> operands;
    std::vector<std::pair<std::string, std::string>> conflicts;
    /// Run once all options have acted, for rules that do not depend on their order.
    std::vector<std::function<void()>> final_steps;
    /// Receives a number that is typed as an option, such as the "19" of "-19" or "-k19".
    TakeValue take_number;
    /// One name for each option that --help shows first, in this order. The others follow under a
    /// heading of their own.
    std::vector<std::string_view> everyday;
    /// The end of --help. Lines stay within 80 columns.
    std::string footer;
};

} // namespace huff::cli
