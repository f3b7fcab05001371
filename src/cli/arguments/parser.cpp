#include "arguments/parser.hpp"

#include "arguments/tokens.hpp"
#include "failure.hpp"
#include "os/file.hpp"
#include "text/escape.hpp"
#include "ui/messages.hpp"

#include <huff/huff.hpp>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>
#include <cctype>
#include <set>

namespace huff::cli {
namespace {

/// CLI11 reads "[a,b]" as a list of two, "{}" as an empty one and "%%" as a separator, but here
/// they are file names. So every value is handed to CLI11 with this byte appended, which no real
/// argument can contain, and loses it again on the way out.
constexpr char shield = '\0';

/// The option under which CLI11 gets Syntax::take_number. tokenize() never lets it be typed.
constexpr const char* number_option = "--number";

CLI::callback_t unshield_for(const TakeValue& take) {
    return [&take](const CLI::results_t& values) {
        for (const std::string& value : values) {
            take(value.substr(0, value.find(shield)));
        }
        return true;
    };
}

void declare_option(CLI::App& app, const Syntax::Option& option) {
    CLI::Option* const declared =
        option.never_has_value()
            ? app.add_flag_callback(
                  option.names, [&option] { option.take(""); }, option.help)
            : app.add_option(option.names, unshield_for(option.take), option.help);
    // The text replaces CLI11's list of what the option excludes.
    declared->trigger_on_parse()->option_text(option.value_name.empty() ? " " : option.value_name);
    declared->group(option.help.empty() ? "" : option.heading);
}

void declare_operand(CLI::App& app, const Syntax::Operand& operand) {
    using Count = Syntax::Count;
    CLI::Option* const declared =
        app.add_option(operand.name, unshield_for(operand.take), operand.help);
    const bool repeats = operand.count == Count::any;
    if (repeats) {
        declared->expected(1, -1)->allow_extra_args();
    }
    declared->required(operand.count == Count::one);
    declared->option_text(repeats ? "..." : " ");
}

void declare(CLI::App& app, const Syntax& syntax) {
    app.set_help_flag();
    app.allow_extras();
    app.footer(syntax.footer);
    for (const Syntax::Operand& operand : syntax.operands) {
        declare_operand(app, operand);
    }
    for (const Syntax::Option& option : syntax.options) {
        declare_option(app, option);
    }
    if (syntax.take_number) {
        app.add_option(number_option, unshield_for(syntax.take_number))
            ->trigger_on_parse()
            ->group("");
    }
    for (const auto& [name, other_name] : syntax.conflicts) {
        CLI::Option* const one = app.get_option_no_throw(name);
        CLI::Option* const other = app.get_option_no_throw(other_name);
        if (one != nullptr && other != nullptr) {
            one->excludes(other);
        }
    }
}

void spell_option(const Token& token, const Syntax::Option& option,
                  std::vector<std::string>& words) {
    if (option.never_has_value()) {
        if (token.value && token.value->empty()) {
            throw CLI::ArgumentMismatch(token.text + " takes no value");
        }
        words.push_back(token.value ? token.text + '=' + *token.value : token.text);
        return;
    }
    if (!token.value && !option.may_have_value) {
        throw CLI::ArgumentMismatch(option.names + " needs a value, " + option.value_name);
    }
    words.push_back(token.text);
    words.push_back(token.value.value_or("") + shield);
}

/// No option starts like "-5.huff" or "---", so an existing file of such a name needs no "--".
void refuse_unless_file(const Token& token, const std::string& argument) {
    const bool is_whole = argument.starts_with(token.text);
    const auto last = static_cast<unsigned char>(token.text.back());
    if (!is_whole || std::isalpha(last) != 0 || !os::status(argument)) {
        throw CLI::ArgumentMismatch("unknown option " + token.text +
                                    (argument == token.text ? "" : " in " + argument));
    }
}

/// Spells the arguments so that CLI11 can read them in only one way: each option and each value
/// alone, then "--", then the operands.
std::vector<std::string> spell_out(const std::vector<std::string>& arguments,
                                   const Syntax& syntax) {
    std::vector<std::string> words;
    std::vector<std::string> names;
    for (const Token& token : tokenize(arguments, syntax)) {
        if (token.kind == Token::Kind::option) {
            spell_option(token, *syntax.find(token.text), words);
        } else if (token.kind == Token::Kind::number) {
            words.emplace_back(number_option);
            words.push_back(token.text);
        } else {
            if (token.kind == Token::Kind::unknown) {
                refuse_unless_file(token, arguments[token.position]);
            }
            names.push_back(arguments[token.position] + shield);
        }
    }
    words.emplace_back("--");
    words.insert(words.end(), names.begin(), names.end());
    return words;
}

/// CLI11 would list the shields, and the "--", among the arguments that it did not expect.
void refuse_extra_operands(const CLI::App& app) {
    for (const std::string& extra : app.remaining()) {
        if (extra.ends_with(shield)) {
            throw CLI::ArgumentMismatch("'" + extra.substr(0, extra.size() - 1) +
                                        "' is one name too many");
        }
    }
}

/// Declaring options to CLI11 would otherwise be most of the time that huff takes to start.
void drop_unused_options(Syntax& syntax, const std::vector<std::string>& arguments) {
    std::set<std::string> used;
    for (const Token& token : tokenize(arguments, syntax)) {
        if (token.kind == Token::Kind::option) {
            used.insert(syntax.find(token.text)->names);
        }
    }
    std::erase_if(syntax.options,
                  [&](const Syntax::Option& option) { return !used.contains(option.names); });
}

Syntax with_help_and_version(Syntax syntax) {
    syntax.add_flag(
        "-h,--help", [] { throw CLI::CallForHelp(); }, "Print this help");
    syntax.add_flag(
        "-V,--version", [] { throw CLI::CallForVersion(); }, "Print the version and the kernels");
    return syntax;
}

/// CLI11 shows options, and their headings, in the order in which they are declared.
Syntax with_everyday_options_first(Syntax syntax) {
    if (syntax.everyday.empty()) {
        return syntax;
    }
    auto others = syntax.options.begin();
    for (const std::string_view name : syntax.everyday) {
        const auto option = syntax.options.begin() + (syntax.find(name) - syntax.options.data());
        option->heading = "Everyday options";
        std::rotate(others, option, option + 1);
        ++others;
    }
    std::for_each(others, syntax.options.end(),
                  [](Syntax::Option& option) { option.heading = "Other options"; });
    return syntax;
}

} // namespace

std::string help_text(const Invocation& invocation, const Syntax& syntax) {
    const Syntax full = with_everyday_options_first(with_help_and_version(syntax));
    CLI::App app(invocation.summary, invocation.name);
    declare(app, full);
    return app.help();
}

int parse_and_run(const Invocation& invocation, const Syntax& syntax,
                  const std::function<int()>& action) {
    Syntax typed = with_help_and_version(syntax);
    try {
        std::vector<std::string> words = spell_out(invocation.arguments, typed);
        drop_unused_options(typed, invocation.arguments);
        CLI::App app;
        declare(app, typed);
        std::reverse(words.begin(), words.end()); // CLI11 takes them from the back.
        app.parse(words);
        refuse_extra_operands(app);
    } catch (const CLI::CallForHelp&) {
        print_result(help_text(invocation, syntax));
        return exit_success;
    } catch (const CLI::CallForVersion&) {
        print_result("huff " + std::string(version()) + " (" + std::string(kernel_name()) +
                     " kernels)\n");
        return exit_success;
    } catch (const CLI::ParseError& error) {
        throw UsageError(printable(error.what()) + "; see '" + invocation.name + " --help'");
    }
    for (const std::function<void()>& step : syntax.final_steps) {
        step();
    }
    return action();
}

} // namespace huff::cli
