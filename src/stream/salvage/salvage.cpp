// Runs the three steps of salvage, and judges what is wrong with the input.
#include "stream/read/directory.hpp"
#include "stream/read/output.hpp"
#include "stream/read/scanner.hpp"
#include "stream/salvage/damaged_source.hpp"
#include "stream/salvage/finder.hpp"
#include "stream/salvage/restorer.hpp"
#include "stream/sinks.hpp"

#include <algorithm>

namespace huff {
namespace {

using namespace detail;
using Kind = Finding::Kind;

/// Returns the message for the first finding that seems to be of a newer format, or an empty
/// string.
///
/// An unknown value may be mere damage: a version is read before any check, and so is a block's
/// kind. So one such value must not cost the chunks that verify. The message is thrown only if
/// no chunk verifies, or if both its version and most of its chunks are unknown, which damage
/// would hardly cause.
std::string check_for_newer_format(const std::vector<FoundStream>& streams) {
    const std::string* message = nullptr;
    bool newer_header = false;
    uint64_t newer_chunks = 0;
    uint64_t good_chunks = 0;
    for (const FoundStream& stream : streams) {
        for (const Finding* finding : stream) {
            if (finding->kind == Kind::good_chunk || finding->kind == Kind::intact_streams) {
                ++good_chunks;
            } else if (finding->newer_format != nullptr) {
                message = message != nullptr ? message : finding->newer_format;
                newer_header = newer_header || finding->kind == Kind::stream_header;
                newer_chunks += finding->kind == Kind::bad_chunk ? 1 : 0;
            }
        }
    }
    if (message == nullptr) {
        return {};
    }
    // With several streams, the good chunks may all be in another one than the unknown header.
    const bool only_one_stream = streams.size() == 1;
    if (good_chunks == 0 || (only_one_stream && newer_header && newer_chunks > good_chunks)) {
        throw Error(ErrorCode::newer_format, *message);
    }
    return *message;
}

/// The number of bytes after `last`, the last finding. It is 0 if they are padding, or if they may
/// be a damaged part of a stream.
uint64_t count_trailing_bytes(const Finding& last, const Findings& findings, DamagedSource& in) {
    const std::vector<Range> unreadable = in.unreadable();
    Input input(in);
    if (!last.ends_stream() || findings.last_marker >= last.end ||
        (!unreadable.empty() && end_of(unreadable.back()) > last.end) ||
        start_of_zeros(input, in.size()) <= last.end) {
        return 0;
    }
    return in.size() - last.end;
}

void restore(std::vector<FoundStream> streams, const Findings& findings, DamagedSource& in,
             Sink& out, uint64_t max_output, SalvageReport& report, ChunkMap* map) {
    const bool ends_in_flush = !streams.empty() && streams.back().back()->flushed;
    Restorer restorer(in, out, max_output, findings.largest_chunk, report, map);
    for (FoundStream& stream : streams) {
        restorer.restore(std::move(stream));
    }
    restorer.note_unexplained_before(in.size() - report.trailing_bytes);
    if (ends_in_flush) { // Another stream must have followed.
        restorer.note_unknown_gap();
    }
}

/// An input can lose no data and still be refused by decompress(). This checks the remaining rules:
/// those of the framing, and that far copies stay within their window, which only decoding in
/// order can tell.
bool passes_other_checks(const Findings& findings, DamagedSource& in, uint64_t window_limit) {
    return succeeds([&] {
        check_framing(in);
        if (findings.has_copies) {
            Discard nowhere;
            decompress_range(in, {}, nowhere, {.window_limit = window_limit});
        }
    });
}

SalvageReport salvage_from(DamagedSource& in, Sink& out, const Options& options, ChunkMap* map) {
    const Findings findings = search_input(in);
    if (findings.list.empty()) {
        // Nothing is recognised, so this fails with the error of the disk or of decompress().
        in.rethrow_first_failure();
        check_framing(in);
    }
    Input input(in);
    std::vector<FoundStream> streams =
        group_into_streams(findings.list, start_of_zeros(input, in.size()));

    SalvageReport report;
    report.newer_format = check_for_newer_format(streams);
    if (!streams.empty()) {
        report.trailing_bytes = count_trailing_bytes(*streams.back().back(), findings, in);
    }
    restore(std::move(streams), findings, in, out, options.max_output, report, map);

    const bool decodes = findings.chunks_intact && report.lost.empty() &&
                         passes_other_checks(findings, in, options.window_limit);
    report.unreadable = in.unreadable();
    report.intact = decodes && report.unreadable.empty();
    return report;
}

/// Runs `step`, and lets what the caller's source has thrown out as it was.
template <class Step>
auto with_source_failures(Step step) {
    try {
        return step();
    } catch (const SourceFailure& failure) {
        std::rethrow_exception(failure.cause);
    }
}

} // namespace

SalvageReport salvage(SeekableSource& in, Sink& out, const Options& options) {
    DamagedSource source(in);
    return with_source_failures([&] { return salvage_from(source, out, options, nullptr); });
}

struct SalvageReader::State {
    explicit State(SeekableSource& in) : source(in), chunks(source) {}

    /// Fills the front of `buffer` with bytes that are either all lost or all intact.
    size_t read_some(uint64_t offset, std::span<std::byte> buffer) {
        const auto size_up_to = [&](uint64_t end) {
            return static_cast<size_t>(std::min<uint64_t>(buffer.size(), end - offset));
        };
        const auto loss = std::ranges::partition_point(
            report.lost, [&](Range lost) { return end_of(lost) <= offset; });
        const uint64_t intact_end = loss == report.lost.end() ? report.output_bytes : loss->offset;
        if (intact_end <= offset) {
            const size_t size = size_up_to(end_of(*loss));
            std::ranges::fill(buffer.first(size), std::byte{0});
            return size;
        }
        Bytes bytes;
        require(succeeds([&] { bytes = chunks.at(offset, size_up_to(intact_end)); }),
                "a chunk that was intact a moment ago no longer is");
        return MemorySource(std::as_bytes(bytes)).read(buffer);
    }

    DamagedSource source;
    ChunkMap chunks;
    SalvageReport report;
};

SalvageReader::SalvageReader(SeekableSource& in, const Options& options)
    : state_(std::make_unique<State>(in)) {
    Discard nowhere;
    state_->report = with_source_failures(
        [&] { return salvage_from(state_->source, nowhere, options, &state_->chunks); });
}

SalvageReader::~SalvageReader() = default;

const SalvageReport& SalvageReader::report() const {
    return state_->report;
}

std::size_t SalvageReader::read_at(std::uint64_t offset, std::span<std::byte> buffer) {
    return with_source_failures([&] {
        size_t filled = 0;
        while (filled < buffer.size() && offset + filled < size()) {
            filled += state_->read_some(offset + filled, buffer.subspan(filled));
        }
        return filled;
    });
}

} // namespace huff
