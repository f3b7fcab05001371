#include "stream/salvage/finder.hpp"

#include "stream/read/chunk_assembler.hpp"
#include "stream/read/directory.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

using Kind = Find::Kind;

/// A file may consist of millions of small streams, so undamaged neighbours are merged into one
/// find, up to this many bytes of input. The bound keeps the loss small if their sector fails when
/// the restorer reads it again.
constexpr uint64_t max_shared_span = 16 * kib;

/// Zeros between two streams are usually padding. But they may also be the wiped start of a stream
/// that has the second one stored inside it, and grouping can see that only if the two stay
/// separate finds. So streams are merged across zeros only once there are this many finds (about 4
/// MiB of them).
constexpr size_t many_finds = 16 * kib;

Find end_find(uint64_t start, uint64_t end, uint64_t stream_offset, uint64_t total,
              bool flushed = false) {
    return {.kind = Kind::stream_end,
            .flushed = flushed,
            .start = start,
            .end = end,
            .stream_offset = stream_offset,
            .position = total};
}

/// Whether `ahead` starts with a marker or the magic, or with as much of one as the input has left.
bool starts_like_a_record(Bytes ahead) {
    const Bytes head = piece_at(ahead, 0, sizeof stream_magic);
    return std::ranges::any_of(
        std::array{stream_magic, chunk_marker, end_marker, flush_marker}, [=](uint32_t marker) {
            return !head.empty() && std::memcmp(head.data(), &marker, head.size()) == 0;
        });
}

/// Whether `ahead` looks like a damaged magic: it has the magic's first byte, or any two of its
/// bytes, in place. Foreign data seldom does.
bool resembles_magic(Bytes ahead) {
    std::array<uint8_t, sizeof stream_magic> magic;
    store(magic.data(), stream_magic);
    size_t equal = 0;
    for (size_t i = 0; i < std::min(ahead.size(), magic.size()); ++i) {
        equal += ahead[i] == magic[i] ? 1U : 0U;
    }
    return equal >= 2 || (equal == 1 && ahead[0] == marker_lead);
}

/// A guess at a stream's header. If the header is damaged, several guesses are tried in turn.
struct Head {
    Find find;
    StreamHeader header = {};
    bool as_stated = false; ///< The header is valid, and nothing of it was guessed.

    [[nodiscard]] uint64_t tree_offset() const {
        return header.tree ? find.start + StreamHeader::fixed_size : 0;
    }
};

class RecordFinder {
public:
    explicit RecordFinder(SeekableSource& in)
        : input_(in), probe_(in), trees_(in), size_(in.size()), loader_(input_) {}

    Findings run() {
        for (uint64_t offset = 0; offset < size_;) {
            offset = try_record(offset) ? resume_ : next_marker(offset + 1);
        }
        try_short_end_before(size_);
        return std::move(findings_);
    }

private:
    uint64_t next_marker(uint64_t offset) {
        for (;;) {
            input_.seek(offset);
            const Bytes ahead = input_.peek(1);
            if (ahead.empty()) {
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
        if (starts_like_a_record(ahead) ||
            (stream_due_.contains(offset) && resembles_magic(ahead))) {
            findings_.last_marker = offset;
        }
        if (is_marked_chunk_header(ahead)) {
            return try_marked_chunk(offset);
        }
        if (starts_with_end_record(ahead)) {
            return try_end_record(offset, claimed_end_record_size(ahead));
        }
        const bool has_magic = starts_with(ahead, stream_magic);
        return (has_magic || stream_due_.contains(offset)) && try_stream(offset, has_magic);
    }

    void add(const Find& find) {
        finds_.push_back(find);
        resume_ = find.end;
        findings_.chunks_sound = findings_.chunks_sound && find.kind != Kind::bad_chunk;
        if (find.ends_stream()) {
            stream_due_.insert(find.end);
        }
    }

    void add_sound_stream(uint64_t start, uint64_t end, uint64_t total, bool flushed) {
        try_short_end_before(start);
        Find find{.kind = Kind::sound_streams,
                  .flushed = flushed,
                  .start = start,
                  .end = end,
                  .position = total};
        if (!finds_.empty() && can_extend(finds_.back(), find)) {
            find.start = finds_.back().start;
            find.position += finds_.back().position;
            stream_due_.erase(finds_.back().end);
            finds_.pop_back();
        }
        add(find);
    }

    bool can_extend(const Find& last, const Find& next) {
        return last.kind == Kind::sound_streams && next.end - last.start <= max_shared_span &&
               (last.end == next.start ||
                (finds_.size() > many_finds && start_of_zeros(probe_, next.start) == last.end));
    }

    /// Like succeeds(), but notes in `find` if the fault is that something is unknown.
    template <class Step>
    bool succeeds_for(Find& find, Step step) {
        find.newer = nullptr;
        try {
            step();
            return true;
        } catch (const Error& error) {
            if (error.code() == ErrorCode::newer_format) {
                find.newer = &*findings_.messages.insert(error.what()).first;
            }
            return false;
        }
    }

    /// Data can hold any number of things that look like headers, and checking each may take
    /// decoding megabytes. To keep the time linear, a candidate that no neighbouring record
    /// confirms is checked only within a budget, which grows with the offset. Returns whether
    /// `work` still fits it, and if so, deducts it.
    bool afford(size_t work, uint64_t offset) {
        constexpr uint64_t initial_allowance = 256 * chunk_size;
        if (speculative_work_ + work > initial_allowance + 32 * offset) {
            return false;
        }
        speculative_work_ += work;
        return true;
    }

    /// Decodes the body at the input's position, and returns `find` as a good or a bad chunk. A
    /// chunk is `confirmed` if the next record starts just where its header says that it ends.
    Find try_body(Find find, const ChunkHeader& header, bool confirmed) {
        const uint64_t body_start = input_.position();
        find.size = static_cast<uint32_t>(header.size);
        find.end = body_start + header.body_size();
        find.position = header.position();
        const auto decodes_as = [&](unsigned version) {
            input_.seek(body_start);
            return succeeds_for(find, [&] {
                find.own_checksum =
                    loader_.load(found_chunk(header, trees_.at(find.tree_offset), version));
            });
        };
        const bool worth_trying =
            find.end <= size_ &&
            (confirmed || afford(header.size + header.body_size(), find.start));
        bool good = worth_trying && decodes_as(version_);
        if (worth_trying && !good && version_ < newest_version) {
            // The stream's version may be the damaged byte. If the chunk verifies under the newest
            // version, it was.
            good = decodes_as(newest_version);
            version_ = good ? newest_version : version_;
            findings_.chunks_sound = findings_.chunks_sound && !good;
        }
        find.kind = good ? Kind::good_chunk : Kind::bad_chunk;
        return find;
    }

    bool try_marked_chunk(uint64_t offset) {
        ChunkHeader header;
        if (!succeeds([&] { header = take_chunk_header(true, input_); })) {
            return false;
        }
        findings_.has_copies = findings_.has_copies || header.has_copies;
        findings_.largest_chunk = std::max(findings_.largest_chunk, header.size);
        const uint64_t body_start = input_.position();
        probe_.seek(body_start + header.body_size());
        const Bytes next = probe_.peek(ChunkHeader::marked_size);
        const bool confirmed = is_marked_chunk_header(next) || starts_with_end_record(next);
        // If the stream's own header was not found, the tree of the last single-tree stream is
        // tried. A wrong guess does no harm, because the checksum then fails.
        const uint64_t own_tree = offset - header.stream_offset + StreamHeader::fixed_size;
        add(try_body(
            {.kind = Kind::bad_chunk,
             .marked = true,
             .start = offset,
             .end = body_start,
             .stream_offset = header.stream_offset,
             .tree_offset = tree_offsets_.contains(own_tree) ? own_tree : last_tree_offset_},
            header, confirmed));
        if (finds_.back().kind == Kind::bad_chunk && !confirmed) {
            // Bytes may be missing from the body. The next record then comes early, and a value
            // that seemed unknown was only read from the wrong place.
            resume_ = body_start;
            finds_.back().newer = nullptr;
        }
        return true;
    }

    bool try_end_record(uint64_t offset, size_t size) {
        const bool confirmed = size <= kib || (!finds_.empty() && finds_.back().end == offset);
        EndRecord record;
        if (size == 0 || !(confirmed || afford(size, offset)) ||
            !succeeds([&] { record = take_end_record(input_); })) {
            return false;
        }
        add(end_find(offset, input_.position(), record.stream_offset, record.total,
                     record.flushed));
        return true;
    }

    /// Tries the header as it stands, and then each other form of stream, since the descriptor may
    /// be the damaged byte.
    bool try_stream(uint64_t start, bool has_magic) {
        const uint64_t fixed_end = start + StreamHeader::fixed_size;
        Head plain{{.kind = Kind::stream_header, .start = start, .end = fixed_end}};
        plain.header.version = newest_version;

        Head stated = plain;
        stated.as_stated = true;
        if (has_magic &&
            succeeds_for(plain.find, [&] { stated.header = take_stream_header(input_); }) &&
            try_first_chunk(stated, input_.position())) {
            return true;
        }
        const uint64_t parameters_end = fixed_end + StreamHeader::parameters_size;
        input_.seek(parameters_end);
        if (is_marked_chunk_header(input_.peek(ChunkHeader::marked_size))) {
            return try_first_chunk(plain, parameters_end);
        }
        if (try_first_chunk(plain, fixed_end)) {
            return true;
        }
        Head with_tree = plain;
        input_.seek(fixed_end);
        if (succeeds([&] { take_stream_tree(input_, with_tree.header); }) &&
            try_first_chunk(with_tree, input_.position())) {
            return true;
        }
        // A newer format may have chunks that we cannot recognise. Such a header is believed only
        // at the start of the input or just after another stream.
        if (plain.find.newer != nullptr && stream_due_.contains(start_of_zeros(probe_, start))) {
            add_header(plain.find);
            return true;
        }
        return false;
    }

    bool try_first_chunk(Head head, uint64_t offset) {
        head.find.end = offset;
        version_ = head.header.version;
        input_.seek(offset);
        if (!is_marked_chunk_header(input_.peek(ChunkHeader::marked_size))) {
            return try_short_stream(head);
        }
        if (head.header.tree) {
            last_tree_offset_ = head.tree_offset();
            tree_offsets_.insert(last_tree_offset_);
        }
        add_header(head.find);
        return true;
    }

    /// The input is at the end of `head`.
    bool try_short_stream(const Head& head) {
        ChunkHeader header;
        if (!succeeds([&] { header = take_chunk_header(false, input_); })) {
            return false;
        }
        const uint64_t start = head.find.start;
        const uint64_t body_start = input_.position();
        const uint64_t body_end = body_start + header.body_size();
        const ShortEnd expected(header.size, body_end - start);
        const size_t end_size = expected.bytes().size();
        probe_.seek(body_end);
        const bool has_end =
            std::ranges::equal(piece_at(probe_.peek(end_size), 0, end_size), expected.bytes());
        // The stream is taken to include its end even if that is damaged, unless the next stream
        // starts in its place.
        const bool end_is_missing =
            !has_end && starts_with(probe_.peek(sizeof stream_magic), stream_magic);
        Find chunk = try_body({.kind = Kind::bad_chunk,
                               .start = head.find.end,
                               .end = body_start,
                               .stream_offset = head.find.end - start,
                               .tree_offset = head.tree_offset()},
                              header, has_end);
        const bool good = chunk.kind == Kind::good_chunk;
        const bool stated_short = head.as_stated && !head.header.indexed;
        if (stated_short && good && has_end && version_ == head.header.version &&
            (!head.header.tree || head.header.total == header.size)) {
            add_sound_stream(start, body_end + end_size, header.size, head.header.flushed);
            return true;
        }
        // A short stream's header has no check of its own, so random bytes can pass for one. It is
        // believed if its body verifies or its end is in place, or else if the input is cut before
        // either could be checked.
        const bool whole = has_end || good;
        if (!whole && !(stated_short && body_end > size_ && last_stream_start() != start)) {
            return false;
        }
        if (!has_end) {
            chunk.newer = nullptr; // As for a marked chunk, bytes may be missing from the body.
        }
        add_header(head.find);
        add(chunk);
        if (whole) {
            add(end_find(body_end, std::min(size_, body_end + (end_is_missing ? 0 : end_size)),
                         body_end - start, header.size));
        } else {
            resume_ = body_start;
        }
        return true;
    }

    void add_header(const Find& header) {
        try_short_end_before(header.start);
        add(header);
    }

    /// Looks just before `limit` for the end of a short stream whose header is lost, since that
    /// still tells how many bytes are missing. Such an end has no marker and no check, so it is
    /// believed only if it points back to the start of the input or to the end of another stream.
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

    /// Where the last stream starts, if the input's last bytes can be the end of a short stream,
    /// and otherwise the input's size.
    uint64_t last_stream_start() {
        if (!last_stream_start_) {
            const std::optional<Find> end = short_end_before(size_);
            last_stream_start_ = end ? end->start - end->stream_offset : size_;
        }
        return *last_stream_start_;
    }

    Input input_;
    Input probe_; // For looking elsewhere without losing what input_ has read ahead.
    StreamTrees trees_;
    uint64_t size_;
    ChunkAssembler loader_;
    Findings findings_;
    std::deque<Find>& finds_ = findings_.finds;
    uint64_t resume_ = 0; // Where the search goes on after a find.
    uint64_t speculative_work_ = 0;
    unsigned version_ = newest_version; // As the last header has it.
    /// Where a stream is expected to start: at 0, and after each one that has ended.
    std::set<uint64_t> stream_due_{0};
    std::set<uint64_t> tree_offsets_; // Of indexed streams.
    uint64_t last_tree_offset_ = 0;
    std::optional<uint64_t> last_stream_start_;
};

} // namespace

Findings find_records(SeekableSource& in) {
    return RecordFinder(in).run();
}

} // namespace huff::detail
