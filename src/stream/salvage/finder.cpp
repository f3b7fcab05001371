#include "stream/salvage/finder.hpp"

#include "stream/read/directory.hpp"
#include "stream/salvage/chunk_checker.hpp"
#include "stream/salvage/finding_list.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

using Kind = Finding::Kind;

/// Whether `ahead` starts with a marker or the magic, or with as much of one as the input has left.
bool starts_like_a_marker(Bytes ahead) {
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

/// One reading of a stream's header. If the header is damaged, several are tried in turn.
struct HeaderGuess {
    Finding finding;
    StreamHeader header = {};
    bool as_stated = false; ///< The header is valid, and nothing of it was guessed.

    [[nodiscard]] uint64_t tree_offset() const {
        return header.tree ? finding.start + StreamHeader::fixed_size : 0;
    }
};

class InputSearch {
public:
    explicit InputSearch(SeekableSource& in)
        : input_(in), probe_(in), size_(in.size()), list_(findings_, probe_, size_),
          checker_(in, input_, budget_, findings_) {}

    Findings run() {
        for (uint64_t offset = 0; offset < size_;) {
            const NextOffset next = try_marker(offset);
            offset = next ? *next : next_marker(offset + 1);
        }
        list_.finish();
        return std::move(findings_);
    }

private:
    /// Each try_ function adds what it finds, and returns where the search goes on. It
    /// returns nothing if it finds none.
    using NextOffset = std::optional<uint64_t>;

    /// The first byte from `offset` on that can start a marker or the magic, or the input's end.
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

    NextOffset try_marker(uint64_t offset) {
        input_.seek(offset);
        const Bytes ahead = input_.peek(ChunkHeader::marked_size);
        const bool expects_stream = list_.expects_stream_at(offset);
        if (starts_like_a_marker(ahead) || (expects_stream && resembles_magic(ahead))) {
            findings_.last_marker = offset;
        }
        if (is_marked_chunk_header(ahead)) {
            return try_marked_chunk(offset);
        }
        if (starts_with_trailer(ahead)) {
            return try_trailer(offset, claimed_trailer_size(ahead));
        }
        const bool has_magic = starts_with(ahead, stream_magic);
        return has_magic || expects_stream ? try_stream(offset, has_magic) : std::nullopt;
    }

    NextOffset try_marked_chunk(uint64_t offset) {
        ChunkHeader header;
        if (!succeeds([&] { header = take_chunk_header(true, input_); })) {
            return std::nullopt;
        }
        findings_.has_copies = findings_.has_copies || header.has_copies;
        findings_.largest_chunk = std::max(findings_.largest_chunk, header.size);
        const uint64_t body_start = input_.position();
        probe_.seek(body_start + header.body_size());
        const Bytes next = probe_.peek(ChunkHeader::marked_size);
        const bool confirmed = is_marked_chunk_header(next) || starts_with_trailer(next);
        // If the stream's own header was not found, the tree of the last single-tree stream is
        // tried. A wrong guess does no harm, because the checksum then fails.
        const uint64_t own_tree = offset - header.stream_offset + StreamHeader::fixed_size;
        Finding chunk = checker_.check_body(
            {.kind = Kind::bad_chunk,
             .marked = true,
             .start = offset,
             .end = body_start,
             .stream_offset = header.stream_offset,
             .tree_offset = tree_offsets_.contains(own_tree) ? own_tree : last_tree_offset_},
            header, confirmed);
        if (chunk.kind == Kind::good_chunk || confirmed) {
            return list_.add(chunk);
        }
        // Bytes may be missing from the body. The next header then starts inside it, and a value
        // that seemed to be of a newer format was only read from the wrong place.
        chunk.newer_format = nullptr;
        list_.add(chunk);
        return body_start;
    }

    /// `size` is what the trailer claims, or 0 if that is out of range.
    NextOffset try_trailer(uint64_t offset, size_t size) {
        // A finding that is small, or that directly follows another, need not fit the budget.
        const bool is_exempt = size <= kib || list_.last_ends_at(offset);
        Trailer end;
        if (size == 0 || !(is_exempt || budget_.try_spend(size, offset)) ||
            !succeeds([&] { end = take_trailer(input_); })) {
            return std::nullopt;
        }
        return list_.add(
            found_trailer(offset, input_.position(), end.stream_offset, end.total, end.flushed));
    }

    /// Tries the header as it stands. Its byte with the version and the flags may be damaged, so
    /// each layout is tried next: with parameters, with nothing more, and with a tree.
    NextOffset try_stream(uint64_t start, bool has_magic) {
        const uint64_t fixed_end = start + StreamHeader::fixed_size;
        HeaderGuess without_tree{{.kind = Kind::stream_header, .start = start, .end = fixed_end}};
        without_tree.header.version = newest_version;

        HeaderGuess stated = without_tree;
        stated.as_stated = true;
        if (has_magic && succeeds_for(without_tree.finding, findings_,
                                      [&] { stated.header = take_stream_header(input_); })) {
            if (const NextOffset next = try_first_chunk(stated, input_.position())) {
                return next;
            }
        }
        const uint64_t parameters_end = fixed_end + StreamHeader::parameters_size;
        input_.seek(parameters_end);
        if (is_marked_chunk_header(input_.peek(ChunkHeader::marked_size))) {
            return try_first_chunk(without_tree, parameters_end);
        }
        if (const NextOffset next = try_first_chunk(without_tree, fixed_end)) {
            return next;
        }
        HeaderGuess with_tree = without_tree;
        input_.seek(fixed_end);
        if (succeeds([&] { take_stream_tree(input_, with_tree.header); })) {
            if (const NextOffset next = try_first_chunk(with_tree, input_.position())) {
                return next;
            }
        }
        // A newer format may have chunks that we cannot recognise. Such a header is believed only
        // at the start of the input or just after another stream.
        if (without_tree.finding.newer_format != nullptr &&
            list_.expects_stream_at(start_of_zeros(probe_, start))) {
            return list_.add(without_tree.finding);
        }
        return std::nullopt;
    }

    /// Accepts the guess if a chunk starts at `header_end`.
    NextOffset try_first_chunk(HeaderGuess guess, uint64_t header_end) {
        guess.finding.end = header_end;
        checker_.set_version(guess.header.version);
        input_.seek(header_end);
        if (!is_marked_chunk_header(input_.peek(ChunkHeader::marked_size))) {
            return try_short_stream(guess);
        }
        if (guess.header.tree) {
            last_tree_offset_ = guess.tree_offset();
            tree_offsets_.insert(last_tree_offset_);
        }
        return list_.add(guess.finding);
    }

    /// The input is at the end of the guessed header.
    NextOffset try_short_stream(const HeaderGuess& guess) {
        ChunkHeader header;
        if (!succeeds([&] { header = take_chunk_header(false, input_); })) {
            return std::nullopt;
        }
        const uint64_t start = guess.finding.start;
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
        Finding chunk = checker_.check_body({.kind = Kind::bad_chunk,
                                             .start = guess.finding.end,
                                             .end = body_start,
                                             .stream_offset = guess.finding.end - start,
                                             .tree_offset = guess.tree_offset()},
                                            header, has_end);
        const bool good = chunk.kind == Kind::good_chunk;
        const bool stated_short = guess.as_stated && !guess.header.indexed;
        if (stated_short && good && has_end && checker_.version() == guess.header.version &&
            (!guess.header.tree || guess.header.total == header.size)) {
            return list_.add({.kind = Kind::intact_streams,
                              .flushed = guess.header.flushed,
                              .start = start,
                              .end = body_end + end_size,
                              .position = header.size});
        }
        // A short stream's header has no check of its own, so random bytes can pass for one. It is
        // believed if its body verifies or its end is in place, or else if the input is cut before
        // either could be checked. The input is not cut if its last bytes point back to this
        // header: then the size in the chunk's header is what is damaged.
        const bool size_is_right = has_end || good;
        if (!size_is_right &&
            !(stated_short && body_end > size_ && !list_.input_ends_stream_from(start))) {
            return std::nullopt;
        }
        if (!has_end) {
            chunk.newer_format = nullptr; // As in try_marked_chunk(), bytes may be missing.
        }
        list_.add(guess.finding);
        list_.add(chunk);
        if (!size_is_right) {
            return body_start;
        }
        return list_.add(found_trailer(body_end,
                                       std::min(size_, body_end + (end_is_missing ? 0 : end_size)),
                                       body_end - start, header.size));
    }

    Input input_;
    Input probe_; ///< For looking elsewhere without losing what input_ has read ahead.
    uint64_t size_;
    Findings findings_;
    FindingList list_;
    WorkBudget budget_;
    ChunkChecker checker_;
    /// Where the trees of the indexed single-tree streams so far lie in the input.
    std::set<uint64_t> tree_offsets_;
    uint64_t last_tree_offset_ = 0;
};

} // namespace

Findings search_input(SeekableSource& in) {
    return InputSearch(in).run();
}

} // namespace huff::detail
