#include "stream/salvage/record_list.hpp"

#include "stream/read/directory.hpp"

namespace huff::detail {
namespace {

using Kind = FoundRecord::Kind;

/// A file may consist of millions of small streams, so undamaged neighbours are merged into one
/// record, up to this many bytes of input. The bound keeps the loss small if their sector fails
/// when the restorer reads it again.
constexpr uint64_t max_merged_size = 16 * kib;

/// Zeros between two streams are usually padding. But they may also be the wiped start of a stream
/// that has the second one stored inside it, and grouping can see that only if the two stay
/// separate records. So streams are merged across zeros only to save memory, once there are this
/// many records, which take a few MiB.
constexpr size_t many_records = 16 * kib;

} // namespace

uint64_t RecordList::add(FoundRecord record) {
    if (record.starts_stream()) {
        add_short_end_before(record.start);
    }
    if (!records_.empty() && can_merge(records_.back(), record)) {
        record.start = records_.back().start;
        record.position += records_.back().position;
        expected_starts_.erase(records_.back().end);
        records_.pop_back();
    }
    append(record);
    return record.end;
}

void RecordList::append(const FoundRecord& record) {
    records_.push_back(record);
    if (record.kind == Kind::bad_chunk) {
        findings_.chunks_intact = false;
    }
    if (record.ends_stream()) {
        expected_starts_.insert(record.end);
    }
}

bool RecordList::can_merge(const FoundRecord& last, const FoundRecord& next) {
    return last.kind == Kind::intact_streams && next.kind == Kind::intact_streams &&
           next.end - last.start <= max_merged_size &&
           (last.end == next.start ||
            (records_.size() > many_records && start_of_zeros(probe_, next.start) == last.end));
}

/// Looks just before `limit` for the end of a short stream whose header is lost, since that still
/// tells how many bytes are missing. Such an end has no marker and no check, so it is believed only
/// if it points back to the start of the input or to the end of another stream.
void RecordList::add_short_end_before(uint64_t limit) {
    const uint64_t last_end = records_.empty() ? 0 : records_.back().end;
    if (last_end >= limit) {
        return;
    }
    const std::optional<FoundRecord> end = short_end_before(limit);
    if (end && end->start >= last_end && expects_stream_at(end->start - end->stream_offset)) {
        append(*end);
    }
}

/// Reads the bytes before `limit`, less any padding, as a ShortEnd. Returns nothing unless its two
/// numbers fit each other.
std::optional<FoundRecord> RecordList::short_end_before(uint64_t limit) {
    // A short stream is not longer than its original by more than this.
    constexpr uint64_t max_overhead = 24;
    std::optional<FoundRecord> record;
    succeeds([&] {
        const uint64_t end = start_of_zeros(probe_, limit);
        uint64_t start = end;
        const uint64_t back_pointer = take_number_before(probe_, start);
        const uint64_t total = take_number_before(probe_, start);
        if (total < chunk_size && back_pointer > varint_size(total) &&
            back_pointer <= total + max_overhead) {
            record = found_end(start, end, back_pointer - varint_size(total), total);
        }
    });
    return record;
}

bool RecordList::input_ends_stream_from(uint64_t offset) {
    if (!last_stream_start_) {
        const std::optional<FoundRecord> end = short_end_before(input_size_);
        last_stream_start_ = end ? end->start - end->stream_offset : input_size_;
    }
    return *last_stream_start_ == offset;
}

} // namespace huff::detail
