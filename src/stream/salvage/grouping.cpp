#include "stream/salvage/grouping.hpp"

#include <algorithm>
#include <map>

namespace huff::detail {
namespace {

using Kind = Finding::Kind;

/// Where the finding's stream starts in the input, going by the finding's own offset. It is
/// negative if the front of the input is missing.
std::int64_t claimed_stream_start(const Finding& finding) {
    return static_cast<std::int64_t>(finding.start) -
           static_cast<std::int64_t>(finding.stream_offset);
}

/// Whether the two say that they are neighbours in one stream, wherever they lie in the input.
bool directly_follows(const Finding& finding, const Finding& before) {
    return finding.stream_offset == before.stream_offset + (before.end - before.start) &&
           finding.position == before.end_position();
}

/// Findings that lie within the claimed extent of a bad chunk are usually its content, such as a
/// .huff file in an archive, and are dropped. There are two exceptions. If bytes are missing from
/// the bad chunk, the next chunk of its stream comes early. And if the file was cut there and
/// another stream appended, that stream's findings run on past the bad chunk's claimed end.
std::vector<const Finding*> without_contents_of_bad_chunks(const std::deque<Finding>& found,
                                                           uint64_t data_end) {
    std::vector<const Finding*> kept;
    const Finding* bad = nullptr;
    for (size_t first = 0; first < found.size();) {
        // Findings with no bytes between them are kept or dropped together.
        size_t last = first;
        while (last + 1 < found.size() && found[last + 1].start == found[last].end) {
            ++last;
        }
        const Finding& tail = found[last];
        bool outside = bad == nullptr || found[first].start >= bad->end;
        if (!outside) {
            const bool runs_on = tail.start >= bad->end ||
                                 (tail.kind == Kind::good_chunk && tail.end > bad->end) ||
                                 (tail.ends_stream() && tail.end >= std::min(bad->end, data_end));
            outside = runs_on || directly_follows(found[first], *bad);
        }
        if (outside) {
            for (size_t i = first; i <= last; ++i) {
                kept.push_back(&found[i]);
            }
            bad = tail.kind == Kind::bad_chunk ? &tail : nullptr;
        }
        first = last + 1;
    }
    return kept;
}

/// Takes the findings in input order. A stream that seems to start may later prove to be content of
/// an earlier one, so the list of streams can shrink again.
class Grouper {
public:
    void add(const Finding& finding) {
        const bool adjacent = finding.start == previous_end_;
        if (!adjacent) {
            after_gaps_.push_back(finding.start);
        }
        previous_end_ = finding.end;
        if (finding.starts_stream() || !rejoin_stream(finding, adjacent)) {
            drop_streams_inside(finding);
            unfinished_.push_back(streams_.size());
            streams_.emplace_back();
        }
        streams_.back().push_back(&finding);
        if (finding.ends_stream()) {
            unfinished_.pop_back();
        } else {
            latest_by_start_[claimed_stream_start(finding)] = {
                streams_.size() - 1, streams_.back().size() - 1, &finding};
        }
    }

    std::vector<FoundStream> result() { return std::move(streams_); }

private:
    /// Where a finding was put: streams_[stream][index].
    struct Place {
        size_t stream;
        size_t index;
        const Finding* finding;
    };

    /// Returns whether `finding` continues an earlier stream. If it does, the streams that were
    /// begun since then were only content of that one, and are dropped.
    bool rejoin_stream(const Finding& finding, bool adjacent) {
        if (unfinished_.empty()) {
            return false;
        }
        if (adjacent && unfinished_.back() == streams_.size() - 1) {
            // The offsets are not compared, as whole chunks may be missing, repeated or swapped.
            return true;
        }
        if (const auto known = latest_by_start_.find(claimed_stream_start(finding));
            known != latest_by_start_.end() && is_open(known->second)) {
            // This finding and an earlier one agree on where their stream starts. So whatever was
            // found between the two was content of that stream.
            keep_streams(known->second.stream + 1);
            streams_.back().resize(known->second.index + 1);
            return true;
        }
        // Bytes were lost or added, so the offsets no longer agree. The finding still belongs to
        // the open stream if it says that it comes after that stream's last finding, and that its
        // stream starts before that finding. A new stream would start after it.
        const Finding& last = *streams_[unfinished_.back()].back();
        if (directly_follows(finding, last) ||
            (finding.position >= last.end_position() &&
             finding.stream_offset > last.stream_offset &&
             claimed_stream_start(finding) <= static_cast<std::int64_t>(last.start))) {
            keep_streams(unfinished_.back() + 1);
            return true;
        }
        return false;
    }

    /// Whether the finding has not been dropped since, and its stream has not ended.
    [[nodiscard]] bool is_open(const Place& place) const {
        if (place.stream >= streams_.size()) {
            return false;
        }
        const FoundStream& stream = streams_[place.stream];
        return place.index < stream.size() && stream[place.index] == place.finding &&
               !stream.back()->ends_stream();
    }

    /// `finding` is from the middle of a stream whose header is lost, and its offset says where
    /// that stream began. Streams that were found since then, after a stretch of damage, were its
    /// content.
    void drop_streams_inside(const Finding& finding) {
        const auto start =
            static_cast<uint64_t>(std::max<std::int64_t>(claimed_stream_start(finding), 0));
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
    /// For each claimed_stream_start(), the latest finding that has it.
    std::map<std::int64_t, Place> latest_by_start_;
    /// The start of each finding that has unrecognised bytes before it.
    std::vector<uint64_t> after_gaps_;
    uint64_t previous_end_ = 0;
};

} // namespace

std::vector<FoundStream> group_into_streams(const std::deque<Finding>& found, uint64_t data_end) {
    Grouper grouper;
    for (const Finding* finding : without_contents_of_bad_chunks(found, data_end)) {
        grouper.add(*finding);
    }
    return grouper.result();
}

} // namespace huff::detail
