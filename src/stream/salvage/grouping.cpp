#include "stream/salvage/grouping.hpp"

#include <algorithm>
#include <map>

namespace huff::detail {
namespace {

using Kind = Find::Kind;

/// Negative if the front of the input is missing.
std::int64_t claimed_stream_start(const Find& find) {
    return static_cast<std::int64_t>(find.start) - static_cast<std::int64_t>(find.stream_offset);
}

bool directly_follows(const Find& find, const Find& before) {
    return find.stream_offset == before.stream_offset + (before.end - before.start) &&
           find.position == before.end_position();
}

/// Records that lie within the claimed extent of a bad chunk are usually its content, such as a
/// .huff file in an archive, and are dropped. There are two exceptions. If bytes are missing from
/// the bad chunk, the next chunk of its stream comes early. And if the file was cut there and
/// another stream appended, that stream's records run on past the bad chunk's claimed end.
std::vector<const Find*> without_contents_of_bad_chunks(const std::deque<Find>& finds,
                                                        uint64_t data_end) {
    std::vector<const Find*> kept;
    const Find* bad = nullptr;
    for (size_t first = 0; first < finds.size();) {
        size_t last = first; // Of a row of records with nothing between them.
        while (last + 1 < finds.size() && finds[last + 1].start == finds[last].end) {
            ++last;
        }
        const Find& tail = finds[last];
        bool outside = bad == nullptr || finds[first].start >= bad->end;
        if (!outside) {
            const bool runs_on = tail.start >= bad->end ||
                                 (tail.kind == Kind::good_chunk && tail.end > bad->end) ||
                                 (tail.ends_stream() && tail.end >= std::min(bad->end, data_end));
            outside = runs_on || directly_follows(finds[first], *bad);
        }
        if (outside) {
            for (size_t i = first; i <= last; ++i) {
                kept.push_back(&finds[i]);
            }
            bad = tail.kind == Kind::bad_chunk ? &tail : nullptr;
        }
        first = last + 1;
    }
    return kept;
}

class Grouper {
public:
    void add(const Find& find) {
        const bool adjacent = find.start == previous_end_;
        if (!adjacent) {
            after_gaps_.push_back(find.start);
        }
        previous_end_ = find.end;
        if (find.starts_stream() || !rejoin_stream(find, adjacent)) {
            drop_streams_inside(find);
            unfinished_.push_back(streams_.size());
            streams_.emplace_back();
        }
        streams_.back().push_back(&find);
        if (find.ends_stream()) {
            unfinished_.pop_back();
        } else {
            latest_by_start_[claimed_stream_start(find)] = {streams_.size() - 1,
                                                            streams_.back().size() - 1, &find};
        }
    }

    std::vector<FoundStream> result() { return std::move(streams_); }

private:
    struct Place {
        size_t stream;
        size_t index;
        const Find* find;
    };

    /// Returns whether `find` continues an earlier stream. If it does, the streams that were begun
    /// since then were only content of that one, and are dropped.
    bool rejoin_stream(const Find& find, bool adjacent) {
        if (unfinished_.empty()) {
            return false;
        }
        if (adjacent && unfinished_.back() == streams_.size() - 1) {
            return true; // Even if whole chunks were dropped, repeated or swapped.
        }
        if (const auto known = latest_by_start_.find(claimed_stream_start(find));
            known != latest_by_start_.end() && is_open(known->second)) {
            // This record and an earlier one agree on where their stream starts. So whatever was
            // found between the two was content of that stream.
            keep_streams(known->second.stream + 1);
            streams_.back().resize(known->second.index + 1);
            return true;
        }
        // Bytes were lost or added, so the offsets no longer agree. The record still belongs to the
        // open stream if it comes later in it, and if by its own offset its stream starts before
        // that stream's last record, as no new stream could.
        const Find& last = *streams_[unfinished_.back()].back();
        if (directly_follows(find, last) ||
            (find.position >= last.end_position() && find.stream_offset > last.stream_offset &&
             claimed_stream_start(find) <= static_cast<std::int64_t>(last.start))) {
            keep_streams(unfinished_.back() + 1);
            return true;
        }
        return false;
    }

    [[nodiscard]] bool is_open(const Place& place) const {
        if (place.stream >= streams_.size()) {
            return false;
        }
        const FoundStream& stream = streams_[place.stream];
        return place.index < stream.size() && stream[place.index] == place.find &&
               !stream.back()->ends_stream();
    }

    /// `find` is from the middle of a stream whose header is lost, and its offset says where that
    /// stream began. Streams that were found since then, after a stretch of damage, were its
    /// content.
    void drop_streams_inside(const Find& find) {
        const auto start =
            static_cast<uint64_t>(std::max<std::int64_t>(claimed_stream_start(find), 0));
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
    std::vector<size_t> unfinished_;
    std::map<std::int64_t, Place> latest_by_start_;
    std::vector<uint64_t> after_gaps_;
    uint64_t previous_end_ = 0;
};

} // namespace

std::vector<FoundStream> group_into_streams(const std::deque<Find>& finds, uint64_t data_end) {
    Grouper grouper;
    for (const Find* find : without_contents_of_bad_chunks(finds, data_end)) {
        grouper.add(*find);
    }
    return grouper.result();
}

} // namespace huff::detail
