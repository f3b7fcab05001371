// huff t
#include "batch/inputs.hpp"
#include "batch/run.hpp"
#include "commands/commands.hpp"
#include "io/discard.hpp"
#include "io/input_file.hpp"

#include <huff/huff.hpp>

namespace huff::cli {
namespace {

Totals test_file(const BatchItem& item, Context& context, Progress& progress) {
    InputFile input(item.input);
    input.refuse_terminal();
    input.report_to(progress);
    Discard nowhere;
    const Totals totals = context.decompress(input, nowhere);
    input.close();
    return totals;
}

std::string describe_test(const Totals& totals) {
    return "OK, " + describe_decompression(totals);
}

} // namespace

int run_test(const Settings& settings) {
    return run_batch(collect_inputs(settings.paths, settings, InputKind::compressed), settings,
                     {.run = test_file, .describe = describe_test});
}

} // namespace huff::cli
