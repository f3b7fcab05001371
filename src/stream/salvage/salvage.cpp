// Runs the three steps of salvage, and judges what is wrong with the input.
#include "stream/read/directory.hpp"
#include "stream/read/scanner.hpp"
#include "stream/salvage/damaged_source.hpp"
#include "stream/salvage/finder.hpp"
#include "stream/salvage/restorer.hpp"
#include "stream/sinks.hpp"

#include <algorithm>

namespace huff {
namespace {

using namespace detail;
using Kind = Find::Kind;

/// Returns the message for the first thing in `streams` that we do not know, or throws it.
///
/// An unknown value may be mere damage: a version is read before any check, and so is a block's
/// kind. So one such value must not cost the chunks that verify. The input is refused as newer only
/// if no chunk verifies, or if both its version and most of its chunks are unknown, which damage
/// would hardly cause.
std::string check_for_newer_format(const std::vector<FoundStream>& streams) {
    const std::string* message = nullptr;
    bool newer_header = false;
    uint64_t newer_chunks = 0;
    uint64_t good_chunks = 0;
    for (const FoundStream& stream : streams) {
        for (const Find* find : stream) {
            if (find->kind == Kind::good_chunk || find->kind == Kind::sound_streams) {
                ++good_chunks;
            } else if (find->newer != nullptr) {
                message = message != nullptr ? message : find->newer;
                newer_header = newer_header || find->kind == Kind::stream_header;
                newer_chunks += find->kind == Kind::bad_chunk ? 1 : 0;
            }
        }
    }
    if (message == nullptr) {
        return {};
    }
    const bool only_one_stream = streams.size() == 1; // Any other may be one that we can read.
    if (good_chunks == 0 || (only_one_stream && newer_header && newer_chunks > good_chunks)) {
        throw Error(ErrorCode::newer_format, *message);
    }
    return *message;
}

/// The bytes after `last`, the last record, if nothing hints that they once were a stream.
uint64_t count_trailing_bytes(const Find& last, const Findings& findings, DamagedSource& in) {
    const std::vector<Range> unreadable = in.unreadable();
    Input input(in);
    if (!last.ends_stream() || findings.last_marker >= last.end ||
        (!unreadable.empty() && unreadable.back().offset + unreadable.back().length > last.end) ||
        start_of_zeros(input, in.size()) <= last.end) {
        return 0;
    }
    return in.size() - last.end;
}

void restore(std::vector<FoundStream> streams, const Findings& findings, DamagedSource& in,
             Sink& out, uint64_t max_output, SalvageReport& report) {
    const bool promises_more = !streams.empty() && streams.back().back()->flushed;
    Restorer restorer(in, out, max_output, findings.largest_chunk, report);
    for (FoundStream& stream : streams) {
        restorer.restore(std::move(stream));
    }
    restorer.note_unexplained_before(in.size() - report.trailing_bytes);
    if (promises_more) {
        restorer.note_unknown_gap();
    }
}

/// Checks the rules that finding and restoring do not: those of the framing, and that far copies
/// stay within their window, which only decoding in order can tell.
bool passes_other_checks(const Findings& findings, DamagedSource& in, uint64_t window_limit) {
    return succeeds([&] {
        check_framing(in);
        if (findings.has_copies) {
            Discard nowhere;
            decompress_range(in, {}, nowhere, {.window_limit = window_limit});
        }
    });
}

SalvageReport salvage_from(DamagedSource& in, Sink& out, const Options& options) {
    const Findings findings = find_records(in);
    if (findings.finds.empty()) {
        in.rethrow_first_failure();
        check_framing(in);
    }
    Input input(in);
    std::vector<FoundStream> streams =
        group_into_streams(findings.finds, start_of_zeros(input, in.size()));

    SalvageReport report;
    report.newer_format = check_for_newer_format(streams);
    if (!streams.empty()) {
        report.trailing_bytes = count_trailing_bytes(*streams.back().back(), findings, in);
    }
    restore(std::move(streams), findings, in, out, options.max_output, report);

    const bool sound = findings.chunks_sound && report.lost.empty() &&
                       passes_other_checks(findings, in, options.window_limit);
    report.unreadable = in.unreadable();
    report.intact = sound && report.unreadable.empty();
    return report;
}

} // namespace

SalvageReport salvage(SeekableSource& in, Sink& out, const Options& options) {
    DamagedSource source(in);
    try {
        return salvage_from(source, out, options);
    } catch (const SourceFailure& failure) {
        std::rethrow_exception(failure.cause);
    }
}

} // namespace huff
