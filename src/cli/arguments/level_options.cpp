// The options that say how to compress, and the combinations that make no sense.
#include "arguments/shared_options.hpp"
#include "arguments/sizes.hpp"
#include "failure.hpp"

#include <huff/huff.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <memory>

namespace huff::cli {
namespace {

constexpr unsigned first_format_with_far_copies = 3;

/// What was typed of --window and --long.
struct WindowChoice {
    std::string option;      ///< The last of them, or empty.
    std::uint64_t least = 0; ///< The window that --long asks for.
};

void add_long_option(Syntax& syntax, TakeValue take, std::string help) {
    syntax.add_value("--long", "", std::move(take), std::move(help));
    syntax.options.back().may_have_value = true;
}

/// As in zstd, --long=N stands for 2^N bytes. It never gives less than --long alone.
std::uint64_t long_window(const std::string& exponent) {
    constexpr unsigned usual = 27;
    constexpr unsigned least = 10; // These are the limits that zstd has.
    constexpr unsigned most = 31;
    return std::uint64_t{1} << (exponent.empty() ? usual
                                                 : std::max(usual, parse_number("--long", exponent,
                                                                                least, most)));
}

void check_format(const Options& options, const WindowChoice& window) {
    const auto refuse = [&](std::string_view option) {
        throw UsageError(
            fmt::format("{} needs a newer format than --format {}; leave out one of them", option,
                        options.format));
    };
    if (options.format == 0 || options.format >= first_format_with_far_copies) {
        return;
    }
    if (options.level == Level::max) {
        refuse("--max");
    }
    if (!window.option.empty() && options.window > 0) {
        refuse(window.option);
    }
    if (constexpr unsigned widest = 16; options.format == 1 && options.stride > widest) {
        refuse(fmt::format("a --stride above {}", widest));
    }
}

void check_level(const Options& options, const WindowChoice& window) {
    if (options.level == Level::max && !options.matches) {
        throw UsageError("--max needs matches; leave out --no-matches, or use -9");
    }
    if (!can_compress(options.level)) {
        throw UsageError("this huff was built without libdivsufsort, which --max needs, or cannot "
                         "load it; use -9");
    }
    if (!window.option.empty() && options.window > 0 &&
        (options.level < Level::normal || !options.matches)) {
        print_warning(window.option, "has no effect with -1, -2 or --no-matches");
    }
}

void add_levels(Syntax& syntax, Options& options) {
    syntax.take_number = [&options](const std::string& digits) {
        // zstd has levels past 9, so a habit such as -19 gets the best level here.
        options.level = digits.size() > 1 ? Level::best : Level{digits.front() - '0'};
    };
    syntax.add_flag(
        "-1,--fast", [&options] { options.level = Level::fast; }, "Fastest: Huffman coding alone");
    syntax.add_flag(
        "-9,--best", [&options] { options.level = Level::best; },
        "Small; -2 to -8 lie between (default -3)");
    syntax.add_flag(
        "--max", [&options] { options.level = Level::max; },
        "Smallest, and slower to decompress too");
}

} // namespace

void add_level_options(Syntax& syntax, Options& options) {
    const auto window = std::make_shared<WindowChoice>();
    add_levels(syntax, options);
    syntax.add_value(
        "--window", "SIZE",
        [&options, window](const std::string& text) {
            options.window = parse_size("--window", text);
            if (options.window > max_window) {
                throw UsageError(fmt::format("--window: '{}' is more than 2G", text));
            }
            window->option = "--window";
        },
        "How far back to copy, 0 to 2G (default 64M)");
    add_long_option(
        syntax,
        [window](const std::string& exponent) {
            *window = {"--long", long_window(exponent)};
        },
        "A window of at least 128M");
    syntax.add_flag(
        "--no-matches", [&options] { options.matches = false; },
        "Do not look for repeated strings");
    syntax.add_value(
        "--stride", "N",
        [&options](const std::string& text) {
            options.stride = parse_number("--stride", text, 0, max_stride);
        },
        fmt::format("Record size, 2 to {} (0: detect, 1: none)", max_stride));
    syntax.add_value(
        "--format", "N",
        [&options](const std::string& text) {
            options.format = parse_number("--format", text, 1, newest_format);
        },
        fmt::format("Write only what huff N.0 reads, 1 to {}", newest_format));
    syntax.final_steps.emplace_back([&options, window] {
        options.window = std::max(options.window, window->least);
        check_format(options, *window);
        check_level(options, *window);
    });
}

void accept_long_option(Syntax& syntax) {
    add_long_option(
        syntax, [](const std::string& exponent) { long_window(exponent); }, "");
}

} // namespace huff::cli
