// huff d, whole or with --range
#include "batch/outputs.hpp"
#include "batch/run.hpp"
#include "commands/commands.hpp"
#include "commands/convert.hpp"
#include "commands/salvage.hpp"
#include "names.hpp"
#include "text/counts.hpp"

#include <huff/huff.hpp>

#include <fmt/core.h>

namespace huff::cli {
namespace {

/// A part of the data must never pass for the whole: not by taking the original's name, and not
/// by replacing the source.
void check_partial_usage(const Settings& settings) {
    const std::string_view option = settings.salvage ? "--salvage" : "--range";
    const auto& paths = settings.paths;
    if (settings.salvage && settings.range) {
        throw UsageError("--salvage always restores all that it can; leave out --range");
    }
    if (settings.remove_source) {
        throw UsageError(fmt::format("{} may restore only a part; leave out --rm", option));
    }
    if (settings.asks_for_batch() ||
        paths.size() > (settings.to_stdout || settings.has_no_command ? 1 : 2)) {
        throw UsageError(fmt::format("{} works on one file at a time; give IN and -o OUT", option));
    }
    if (paths.size() == 1 && paths.front() != standard_stream && !settings.to_stdout &&
        !settings.output) {
        throw UsageError(fmt::format("{} needs an output name; give -o OUT, or -c", option));
    }
}

Totals decode_range(InputFile& input, Range range, Sink& output, const Options& options) {
    return {.original_bytes = input.is_seekable()
                                  ? decompress_range(input, range, output, options)
                                  : decompress_range_sequential(input, range, output, options)};
}

std::string describe_part(const Totals& totals) {
    return format_size(totals.original_bytes) + " restored";
}

} // namespace

int run_decompress(const Settings& settings) {
    const bool is_partial = settings.range || settings.salvage;
    if (is_partial) {
        check_partial_usage(settings);
    }
    const auto decompress_file = [&](const BatchItem& item, Context& context, Progress& progress) {
        InputFile input(item.input);
        if (!settings.force) {
            input.refuse_terminal();
        }
        if (settings.salvage) {
            return salvage_file(input, *item.output, settings, progress);
        }
        return convert(input, *item.output, {.sparse = settings.sparse}, settings, progress,
                       [&](Sink& output) {
                           return settings.range ? decode_range(input, *settings.range, output,
                                                                context.options())
                                                 : context.decompress(input, output);
                       });
    };
    return run_batch(conversion_batch(settings, InputKind::compressed), settings,
                     {.run = decompress_file,
                      .describe = is_partial ? describe_part : describe_decompression,
                      .passes = settings.range ? 0U : 1U});
}

} // namespace huff::cli
