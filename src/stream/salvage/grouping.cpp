#include "stream/salvage/grouping.hpp"

#include <algorithm>
#include <map>

namespace huff::detail {
namespace {

using Kind = FoundRecord::Kind;

/// Where the record's stream starts in the input, going by the record's own offset. It is negative
/// if the front of the input is missing.
std::int64_t claimed_stream_start(const FoundRecord& record) {
    return static_cast<std::int64_t>(record.start) -
           static_cast<std::int64_t>(record.stream_offset);
}

/// Whether the two say that they are neighbours in one stream, wherever they lie in the input.
bool directly_follows(const FoundRecord& record, const FoundRecord& before) {
    return record.stream_offset == before.stream_offset + (before.end - before.start) &&
           record.position == before.end_position();
}

/// Records that lie within the claimed extent of a bad chunk are usually its content, such as a
/// .huff file in an archive, and are dropped. There are two exceptions. If bytes are missing from
/// the bad chunk, the next chunk of its stream comes early. And if the file was cut there and
/// another stream appended, that stream's records run on past the bad chunk's claimed end.
std::vector<const FoundRecord*>
without_contents_of_bad_chunks(const std::deque<FoundRecord>& records, uint64_t data_end) {
    std::vector<const FoundRecord*> kept;
    const FoundRecord* bad = nullptr;
    for (size_t first = 0; first < records.size();) {
        // Records with no bytes between them are kept or dropped together.
        size_t last = first;
        while (last + 1 < records.size() && records[last + 1].start == records[last].end) {
            ++last;
        }
        const FoundRecord& tail = records[last];
        bool outside = bad == nullptr || records[first].start >= bad->end;
        if (!outside) {
            const bool runs_on = tail.start >= bad->end ||
                                 (tail.kind == Kind::good_chunk && tail.end > bad->end) ||
                                 (tail.ends_stream() && tail.end >= std::min(bad->end, data_end));
            outside = runs_on || directly_follows(records[first], *bad);
        }
        if (outside) {
            for (size_t i = first; i <= last; ++i) {
                kept.push_back(&records[i]);
            }
            bad = tail.kind == Kind::bad_chunk ? &tail : nullptr;
        }
        first = last + 1;
    }
    return kept;
}

/// Takes the records in input order. A stream that seems to start may later prove to be content of
/// an earlier one, so the list of streams can shrink again.
class Grouper {
public:
    void add(const FoundRecord& record) {
        const bool adjacent = record.start == previous_end_;
        if (!adjacent) {
            after_gaps_.push_back(record.start);
        }
        previous_end_ = record.end;
        if (record.starts_stream() || !rejoin_stream(record, adjacent)) {
            drop_streams_inside(record);
            unfinished_.push_back(streams_.size());
            streams_.emplace_back();
        }
        streams_.back().push_back(&record);
        if (record.ends_stream()) {
            unfinished_.pop_back();
        } else {
            latest_by_start_[claimed_stream_start(record)] = {streams_.size() - 1,
                                                              streams_.back().size() - 1, &record};
        }
    }

    std::vector<FoundStream> result() { return std::move(streams_); }

private:
    /// Where a record was put: streams_[stream][index].
    struct Place {
        size_t stream;
        size_t index;
        const FoundRecord* record;
    };

    /// Returns whether `record` continues an earlier stream. If it does, the streams that were
    /// begun since then were only content of that one, and are dropped.
    bool rejoin_stream(const FoundRecord& record, bool adjacent) {
        if (unfinished_.empty()) {
            return false;
        }
        if (adjacent && unfinished_.back() == streams_.size() - 1) {
            // The offsets are not compared, as whole chunks may be missing, repeated or swapped.
            return true;
        }
        if (const auto known = latest_by_start_.find(claimed_stream_start(record));
            known != latest_by_start_.end() && is_open(known->second)) {
            // This record and an earlier one agree on where their stream starts. So whatever was
            // found between the two was content of that stream.
            keep_streams(known->second.stream + 1);
            streams_.back().resize(known->second.index + 1);
            return true;
        }
        // Bytes were lost or added, so the offsets no longer agree. The record still belongs to the
        // open stream if it says that it comes after that stream's last record, and that its stream
        // starts before that record. A new stream would start after it.
        const FoundRecord& last = *streams_[unfinished_.back()].back();
        if (directly_follows(record, last) ||
            (record.position >= last.end_position() && record.stream_offset > last.stream_offset &&
             claimed_stream_start(record) <= static_cast<std::int64_t>(last.start))) {
            keep_streams(unfinished_.back() + 1);
            return true;
        }
        return false;
    }

    /// Whether the record has not been dropped since, and its stream has not ended.
    [[nodiscard]] bool is_open(const Place& place) const {
        if (place.stream >= streams_.size()) {
            return false;
        }
        const FoundStream& stream = streams_[place.stream];
        return place.index < stream.size() && stream[place.index] == place.record &&
               !stream.back()->ends_stream();
    }

    /// `record` is from the middle of a stream whose header is lost, and its offset says where that
    /// stream began. Streams that were found since then, after a stretch of damage, were its
    /// content.
    void drop_streams_inside(const FoundRecord& record) {
        const auto start =
            static_cast<uint64_t>(std::max<std::int64_t>(claimed_stream_start(record), 0));
        const auto gap = std::ranges::upper_bound(after_gaps_, start);
        size_t count = streams_.size();
        while (gap != after_gaps_.end() && count > 0 &&
               streams_[count - 1].front()->start >= *gap) {
            --count;
        }
        keep_streams(count);
    }

    void keep_streams(size_t count) {
        streams_.resize(count);
        while (!unfinished_.empty() && unfinished_.back() >= count) {
            unfinished_.pop_back();
        }
    }

    std::vector<FoundStream> streams_;
    /// The indexes of the streams whose end has not been found, in ascending order.
    std::vector<size_t> unfinished_;
    /// For each claimed_stream_start(), the latest record that has it.
    std::map<std::int64_t, Place> latest_by_start_;
    /// The start of each record that has unrecognised bytes before it.
    std::vector<uint64_t> after_gaps_;
    uint64_t previous_end_ = 0;
};

} // namespace

std::vector<FoundStream> group_into_streams(const std::deque<FoundRecord>& records,
                                            uint64_t data_end) {
    Grouper grouper;
    for (const FoundRecord* record : without_contents_of_bad_chunks(records, data_end)) {
        grouper.add(*record);
    }
    return grouper.result();
}

} // namespace huff::detail
