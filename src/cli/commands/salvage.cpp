#include "commands/salvage.hpp"

#include "commands/convert.hpp"
#include "failure.hpp"
#include "text/counts.hpp"
#include "text/escape.hpp"

#include <huff/error.hpp>
#include <huff/salvage.hpp>

#include <fmt/core.h>

namespace huff::cli {

void try_salvage(InputFile& input, const std::function<void()>& step) {
    input.expect_bad_sectors();
    input.make_seekable();
    try {
        step();
    } catch (const UnreadableError& error) {
        throw Failure(input.name(),
                      fmt::format("nothing can be salvaged: cannot read: {}", error.what()));
    } catch (const Error& error) {
        if (error.code() == ErrorCode::output_limit || error.code() == ErrorCode::newer_format) {
            throw;
        }
        // Passed on as an Error, it would get the advice to try --salvage.
        throw Failure(input.name(), fmt::format("nothing can be salvaged: {}", error.what()));
    }
}

namespace {

void list_losses(const SalvageReport& report, const std::string& name) {
    for (const Range& range : report.unreadable) {
        print_error(fmt::format("{}: cannot read {} at offset {} of the compressed file",
                                printable(name), format_count(range.length, "byte"), range.offset));
    }
    for (const Range& range : report.lost) {
        print_error(fmt::format("{}: lost {} bytes at offset {}; filled with zeros",
                                printable(name), range.length, range.offset));
    }
    for (const std::uint64_t offset : report.unknown_gaps) {
        print_error(fmt::format(
            "{}: lost an unknown amount at offset {}, where the end of a stream is missing{}",
            printable(name), offset,
            offset < report.output_bytes ? "; what follows may belong further on" : ""));
    }
}

std::string verdict(const SalvageReport& report) {
    const std::string cause = report.newer_format.empty() ? "damaged" : report.newer_format;
    const std::string all = format_count(report.output_bytes, "byte");
    if (report.lost.empty() && report.unknown_gaps.empty()) {
        if (report.trailing_bytes > 0) {
            return fmt::format(
                "the data is complete, with all {} recovered; the {} after it {} not huff's", all,
                format_count(report.trailing_bytes, "byte"),
                report.trailing_bytes == 1 ? "is" : "are");
        }
        return fmt::format("{}, but all {} of data were recovered; compress them again", cause,
                           all);
    }
    std::uint64_t recovered = report.output_bytes;
    for (const Range& range : report.lost) {
        recovered -= range.length;
    }
    return fmt::format("{}; {} recovered, and the rest needs {}", cause,
                       format_count(recovered, "byte"),
                       report.newer_format.empty() ? "another copy" : "a newer huff");
}

} // namespace

Totals salvage_file(InputFile& input, const std::string& output_path, const Settings& settings,
                    Progress& progress) {
    SalvageReport report;
    const Options options{.max_output = settings.codec.max_output, .window_limit = max_window};
    const Totals totals = convert(
        input, output_path, {.sparse = settings.sparse}, settings, progress, [&](Sink& output) {
            try_salvage(input, [&] { report = salvage(input, output, options); });
            return Totals{.original_bytes = report.output_bytes};
        });
    if (!report.intact) {
        list_losses(report, input.name());
        throw Failure(input.name(), verdict(report));
    }
    return totals;
}

} // namespace huff::cli
