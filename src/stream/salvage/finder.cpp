#include "stream/salvage/finder.hpp"

#include "stream/read/directory.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace huff::detail {
namespace {

using SharedTree = std::shared_ptr<const Code>;

Find end_find(uint64_t start, uint64_t end, uint64_t stream_offset, uint64_t total) {
    return {Find::Kind::stream_end, start, end, stream_offset, {{}, nullptr, total}};
}

class RecordFinder {
public:
    explicit RecordFinder(SeekableSource& in) : input_(in), probe_(in), size_(in.size()) {}

    std::vector<Find> run() {
        for (uint64_t offset = 0; offset < size_;) {
            offset = try_record(offset) ? resume_ : next_marker(offset + 1);
        }
        try_short_end_before(size_);
        return std::move(finds_);
    }

private:
    uint64_t next_marker(uint64_t offset) {
        for (;;) {
            input_.seek(offset);
            const Bytes ahead = input_.peek(sizeof stream_magic);
            if (ahead.size() < sizeof stream_magic) {
                return size_;
            }
            const auto at =
                static_cast<size_t>(std::ranges::find(ahead, marker_lead) - ahead.begin());
            offset += at;
            if (at < ahead.size()) {
                return offset;
            }
        }
    }

    bool try_record(uint64_t offset) {
        input_.seek(offset);
        const Bytes ahead = input_.peek(ChunkHeader::marked_size);
        if (is_marked_chunk_header(ahead)) {
            return try_marked_chunk(offset);
        }
        if (starts_with(ahead, end_marker)) {
            return try_end_record(offset, claimed_end_record_size(ahead));
        }
        const bool has_magic = starts_with(ahead, stream_magic);
        return (has_magic || stream_due_.contains(offset)) && try_stream(offset, has_magic);
    }

    void add(const Find& find) {
        finds_.push_back(find);
        resume_ = find.end;
        if (find.kind == Find::Kind::stream_end) {
            stream_due_.insert(find.end);
        }
    }

    /// False starts can overlap, and each can claim a megabyte. So those that nothing else vouches
    /// for share an allowance that grows only with the input.
    bool afford(size_t work, uint64_t offset) {
        constexpr uint64_t initial_allowance = 256 * chunk_size;
        if (speculative_work_ + work > initial_allowance + 32 * offset) {
            return false;
        }
        speculative_work_ += work;
        return true;
    }

    /// The input is at the chunk's body.
    Find try_body(const Chunk& chunk, uint64_t offset, uint64_t stream_offset, bool vouched_for) {
        const ChunkHeader& header = chunk.header;
        const uint64_t end = input_.position() + header.body_size();
        const bool good = end <= size_ &&
                          (vouched_for || afford(header.size + header.body_size(), offset)) &&
                          succeeds([&] { loader_.load(chunk, input_); });
        return {good ? Find::Kind::good_chunk : Find::Kind::bad_chunk, offset, end, stream_offset,
                chunk};
    }

    bool try_marked_chunk(uint64_t offset) {
        ChunkHeader header;
        if (!succeeds([&] { header = take_chunk_header(true, input_); })) {
            return false;
        }
        const uint64_t body_start = input_.position();
        probe_.seek(body_start + header.body_size());
        const Bytes next = probe_.peek(ChunkHeader::marked_size);
        const bool chained = is_marked_chunk_header(next) || starts_with(next, end_marker);
        // The checksum will tell whether the tree was the right one, so a guess does no harm.
        const auto own_tree = trees_.find(offset - header.stream_offset);
        const SharedTree& tree = own_tree != trees_.end() ? own_tree->second : last_tree_;
        add(try_body({header, tree, header.position()}, offset, header.stream_offset, chained));
        if (finds_.back().kind == Find::Kind::bad_chunk && !chained) {
            resume_ = body_start; // Bytes may be missing, so the next record may come early.
        }
        return true;
    }

    bool try_end_record(uint64_t offset, size_t size) {
        const bool vouched_for = size <= kib || (!finds_.empty() && finds_.back().end == offset);
        EndRecord record;
        if (size == 0 || !(vouched_for || afford(size, offset)) ||
            !succeeds([&] { record = take_end_record(input_); })) {
            return false;
        }
        add(end_find(offset, input_.position(), record.stream_offset, record.total));
        return true;
    }

    /// The flags may be what is damaged, so each form of stream is tried, the stated one first.
    bool try_stream(uint64_t start, bool has_magic) {
        StreamHeader stated;
        if (has_magic && succeeds([&] { stated = take_stream_header(input_); }) &&
            try_first_chunk(start, input_.position(), stated.tree, !stated.indexed)) {
            return true;
        }
        const uint64_t fixed_end = start + StreamHeader::fixed_size;
        if (try_first_chunk(start, fixed_end, nullptr, false)) {
            return true;
        }
        StreamHeader guessed;
        input_.seek(fixed_end);
        const Bytes ahead = input_.peek(StreamHeader::max_size);
        ByteReader in(ahead);
        return succeeds([&] { read_stream_tree(in, guessed); }) &&
               try_first_chunk(start, fixed_end + ahead.size() - in.rest().size(), guessed.tree,
                               false);
    }

    bool try_first_chunk(uint64_t start, uint64_t offset, const SharedTree& tree,
                         bool surely_short) {
        input_.seek(offset);
        if (is_marked_chunk_header(input_.peek(ChunkHeader::marked_size))) {
            if (tree) {
                last_tree_ = trees_[start] = tree;
            }
            add_header(start, offset);
            return true;
        }

        ChunkHeader header;
        if (!succeeds([&] { header = take_chunk_header(false, input_); })) {
            return false;
        }
        const uint64_t body_start = input_.position();
        const uint64_t body_end = body_start + header.body_size();
        const ShortEnd expected(header.size, body_end - start);
        const size_t end_size = expected.bytes().size();
        probe_.seek(body_end);
        const bool has_end =
            std::ranges::equal(piece_at(probe_.peek(end_size), 0, end_size), expected.bytes());
        const Find chunk = try_body({header, tree}, offset, offset - start, has_end);
        // A short header has no check of its own. Its body or its end must vouch for it, unless
        // the input stops before either can.
        const bool whole = has_end || chunk.kind == Find::Kind::good_chunk;
        if (!whole && !(surely_short && body_end > size_ && last_stream_start() != start)) {
            return false;
        }
        add_header(start, offset);
        add(chunk);
        if (whole) {
            // A damaged end is passed over too, unless it is missing and the next stream is there.
            const bool missing =
                !has_end && starts_with(probe_.peek(sizeof stream_magic), stream_magic);
            add(end_find(body_end, std::min(size_, body_end + (missing ? 0 : end_size)),
                         body_end - start, header.size));
        } else {
            resume_ = body_start;
        }
        return true;
    }

    void add_header(uint64_t start, uint64_t end) {
        try_short_end_before(start);
        add({Find::Kind::stream_header, start, end, 0});
    }

    /// The end of a short stream gives its length even when its head is lost. With no marker or
    /// check, it is believed only if it points back to just where a stream was due.
    void try_short_end_before(uint64_t limit) {
        const uint64_t explained = finds_.empty() ? 0 : finds_.back().end;
        if (explained >= limit) {
            return;
        }
        const std::optional<Find> end = short_end_before(limit);
        if (end && end->start >= explained &&
            stream_due_.contains(end->start - end->stream_offset)) {
            add(*end);
        }
    }

    std::optional<Find> short_end_before(uint64_t limit) {
        constexpr uint64_t max_overhead = 24;
        std::optional<Find> find;
        succeeds([&] {
            const uint64_t end = start_of_zeros(probe_, limit);
            uint64_t start = end;
            const uint64_t distance = take_number_before(probe_, start);
            const uint64_t total = take_number_before(probe_, start);
            if (total < chunk_size && distance > varint_size(total) &&
                distance <= total + max_overhead) {
                find = end_find(start, end, distance - varint_size(total), total);
            }
        });
        return find;
    }

    /// According to the input's last bytes, if they can be the end of a short stream.
    uint64_t last_stream_start() {
        if (!last_stream_start_) {
            const std::optional<Find> end = short_end_before(size_);
            last_stream_start_ = end ? end->start - end->stream_offset : size_;
        }
        return *last_stream_start_;
    }

    Input input_;
    Input probe_; // For looking elsewhere without losing what input_ has read ahead.
    uint64_t size_;
    ChunkLoader loader_;
    std::vector<Find> finds_;
    uint64_t resume_ = 0;
    uint64_t speculative_work_ = 0;
    std::set<uint64_t> stream_due_{0};
    std::map<uint64_t, SharedTree> trees_; // By the start of their streams.
    SharedTree last_tree_;
    std::optional<uint64_t> last_stream_start_;
};

} // namespace

std::vector<Find> find_records(SeekableSource& in) {
    return RecordFinder(in).run();
}

} // namespace huff::detail
