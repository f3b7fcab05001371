#include "stream/salvage/finding_list.hpp"

#include "stream/read/directory.hpp"

namespace huff::detail {
namespace {

using Kind = Finding::Kind;

/// A file may consist of millions of small streams, so undamaged neighbours are merged into one
/// finding, up to this many bytes of input. The bound keeps the loss small if their sector fails
/// when the restorer reads it again.
constexpr uint64_t max_merged_size = 16 * kib;

/// Zeros between two streams are usually padding. But they may also be the wiped start of a stream
/// that has the second one stored inside it, and grouping can see that only if the two stay
/// separate findings. So streams are merged across zeros only to save memory, once there are this
/// many findings, which take a few MiB.
constexpr size_t many_findings = 16 * kib;

} // namespace

uint64_t FindingList::add(Finding finding) {
    if (finding.starts_stream()) {
        add_short_end_before(finding.start);
    }
    if (!list_.empty() && can_merge(list_.back(), finding)) {
        finding.start = list_.back().start;
        finding.position += list_.back().position;
        expected_starts_.erase(list_.back().end);
        list_.pop_back();
    }
    append(finding);
    return finding.end;
}

void FindingList::append(const Finding& finding) {
    list_.push_back(finding);
    if (finding.kind == Kind::bad_chunk) {
        findings_.chunks_intact = false;
    }
    if (finding.ends_stream()) {
        expected_starts_.insert(finding.end);
    }
}

bool FindingList::can_merge(const Finding& last, const Finding& next) {
    return last.kind == Kind::intact_streams && next.kind == Kind::intact_streams &&
           next.end - last.start <= max_merged_size &&
           (last.end == next.start ||
            (list_.size() > many_findings && start_of_zeros(probe_, next.start) == last.end));
}

/// Looks just before `limit` for the end of a short stream whose header is lost, since that still
/// tells how many bytes are missing. Such an end has no marker and no check, so it is believed only
/// if it points back to the start of the input or to the end of another stream.
void FindingList::add_short_end_before(uint64_t limit) {
    const uint64_t last_end = list_.empty() ? 0 : list_.back().end;
    if (last_end >= limit) {
        return;
    }
    const std::optional<Finding> end = short_end_before(limit);
    if (end && end->start >= last_end && expects_stream_at(end->start - end->stream_offset)) {
        append(*end);
    }
}

/// Reads the bytes before `limit`, less any padding, as a ShortEnd. Returns nothing unless its two
/// numbers fit each other.
std::optional<Finding> FindingList::short_end_before(uint64_t limit) {
    // A short stream is not longer than its original by more than this.
    constexpr uint64_t max_overhead = 24;
    std::optional<Finding> finding;
    succeeds([&] {
        const uint64_t end = start_of_zeros(probe_, limit);
        uint64_t start = end;
        const uint64_t back_pointer = take_number_before(probe_, start);
        const uint64_t total = take_number_before(probe_, start);
        if (total < chunk_size && back_pointer > varint_size(total) &&
            back_pointer <= total + max_overhead) {
            finding = found_trailer(start, end, back_pointer - varint_size(total), total);
        }
    });
    return finding;
}

bool FindingList::input_ends_stream_from(uint64_t offset) {
    if (!last_stream_start_) {
        const std::optional<Finding> end = short_end_before(input_size_);
        last_stream_start_ = end ? end->start - end->stream_offset : input_size_;
    }
    return *last_stream_start_ == offset;
}

} // namespace huff::detail
