// huff c
#include "batch/inputs.hpp"
#include "batch/outputs.hpp"
#include "batch/run.hpp"
#include "commands/commands.hpp"
#include "commands/convert.hpp"

#include <huff/huff.hpp>

namespace huff::cli {
namespace {

void prepare_for_two_passes(InputFile& input) {
    if (!input.is_regular() && !input.is_seekable()) {
        throw Failure(input.name(), "--single-tree reads its input twice, so it needs a seekable "
                                    "file; save the data first, or leave the option out");
    }
    // Files in /proc can seek, but have no size and differ with every reading.
    input.make_seekable();
}

} // namespace

int run_compress(const Settings& settings) {
    const auto compress_file = [&](const BatchItem& item, Context& context,
                                   Progress& progress) -> std::optional<Totals> {
        InputFile input(item.input);
        if (item.discovered && starts_like_huff(input)) {
            note_skipped(settings, item.input, "already compressed");
            return std::nullopt;
        }
        return convert(input, *item.output, {.compressed = true}, settings, progress,
                       [&](Sink& output) {
                           if (!settings.single_tree) {
                               return context.compress(input, output);
                           }
                           prepare_for_two_passes(input);
                           return compress_single_tree(input, output, context.options());
                       });
    };
    return run_batch(conversion_batch(settings, InputKind::original), settings,
                     {.run = compress_file,
                      .describe = describe_compression,
                      .passes = settings.single_tree ? 2U : 1U,
                      .input = InputKind::original});
}

} // namespace huff::cli
