#include "stream/far/finder.hpp"

#include "planner/encoder.hpp"
#include "stream/threads/cancellation.hpp"

#include <numeric>

namespace huff::detail {
namespace {

/// A chunk that gives less is not worth its citation, nor the time that it adds to reading a range.
constexpr size_t least_per_citation = 256;
/// A chunk without copies is cheaper to write, to read and to keep. On the tars that the search was
/// tuned on, this much costs no size, and four times as much costs 0.5%.
constexpr size_t least_per_chunk = 4 * kib;

/// Copied bytes need no coding, and the time that this saves goes into a deeper search of the own
/// bytes. That makes trees of source code up to 4% smaller. A chunk with few copies earns nothing,
/// so that a file without far repeats keeps its speed.
constexpr size_t earned_per_copied_byte = 8;
constexpr size_t min_earning_share = 4;

CopyLengths least_lengths(bool is_records) {
    return is_records ? CopyLengths{.anywhere = 8 * kib, .resumed = 512}
                      : CopyLengths{.anywhere = 256, .resumed = 32};
}

/// Dense anchors cost about a fifth of the default level's time on text, and sparse ones a tenth on
/// numbers. So the quick levels use them only while fewer anchors show that there is something to
/// find.
uint32_t spacing_for(FarSearch far_search, size_t recently_copied, uint64_t chunks_without_copies) {
    if (far_search == FarSearch::dense || recently_copied >= 8 * kib) {
        return dense_spacing;
    }
    return far_search == FarSearch::sparse || chunks_without_copies < 4 ? sparse_spacing
                                                                        : sampled_spacing;
}

} // namespace

FarFinder::FarFinder(const StreamHeader& stream, FarSearch far_search, size_t jobs, Ring& ring)
    : chunk_capacity_(stream.chunk_capacity), far_search_(far_search), ring_(ring),
      history_(stream.window), table_(stream.window), search_(history_, table_),
      spacing_(spacing_for(far_search, 0, 0)) {
    // A chunk that is read again needs all its room, even if only its end is still in the window.
    ring.reset(std::max<uint64_t>(stream.window + chunk_size, jobs * chunk_capacity_),
               chunk_capacity_);
}

void FarFinder::remember(Citation name, Bytes own) {
    const MutableBytes room = ring_.take(own.size());
    copy_bytes(own, room.data());
    Anchors anchors;
    anchors.pick(room, spacing_);
    enter_anchors(anchors, {}, room.size());
    history_.add(name, room);
    account_for(chunk_capacity_, room.size());
    next_number_ = name.number + chunk_capacity_ / chunk_size;
}

void FarFinder::divide(const OriginalChunk& original, uint32_t checksum, ChunkState& state) {
    const Bytes chunk = original.bytes;
    Division& division = state.division;
    division.own = chunk;
    division.own_checksum = checksum;
    division.citations.clear();
    division.copies.clear();
    state.has_time_to_spare = false;
    const bool is_records = looks_like_records(chunk);
    const CopyLengths least = least_lengths(is_records);
    state.anchors.pick(chunk, spacing_in(is_records));
    if (!wait_for_turn(original.number)) {
        return;
    }
    if (state.anchors.spacing != spacing_in(is_records)) {
        state.anchors.pick(chunk, spacing_in(is_records));
    }
    if (original.number != 0) {
        search(chunk, least, state);
    }
    if (!division.copies.empty()) {
        gather_own_bytes(chunk, division);
        division.own_checksum = chunk_checksum(division.own, original.number);
    }
    MutableBytes room_to_fill;
    if (chunk.size() == chunk_capacity_) { // Any other is the last.
        enter_anchors(state.anchors, division.copies, division.own.size());
        room_to_fill = enter_history(original, state);
    }
    state.has_time_to_spare = account_for(chunk.size(), division.own.size());
    // Filling fresh memory can take longer than the whole turn, so the next chunk need not wait for
    // it, unless it wants these very bytes.
    const std::lock_guard filling(state.filling);
    end_turn();
    copy_bytes(chunk.first(room_to_fill.size()), room_to_fill.data());
}

/// Only long copies pay in records, and a sample finds those.
uint32_t FarFinder::spacing_in(bool is_records) const {
    const uint32_t usual = spacing_;
    return is_records && usual == sparse_spacing && far_search_ == FarSearch::sampled
               ? sampled_spacing
               : usual;
}

/// Lets a chunk's copies decide how hard the search tries from now on. Returns whether they, and
/// those before, pay for a deeper search of its own bytes.
bool FarFinder::account_for(size_t size, size_t own_size) {
    const size_t copied = size - own_size;
    earned_bytes_ += copied >= size / min_earning_share ? earned_per_copied_byte * copied : 0;
    const bool has_time_to_spare = earned_bytes_ >= own_size;
    earned_bytes_ -= has_time_to_spare ? own_size : 0;
    recently_copied_ = (recently_copied_ + copied) / 2;
    spacing_ = spacing_for(far_search_, recently_copied_, chunks_without_copies_);
    return has_time_to_spare;
}

void FarFinder::search(Bytes chunk, CopyLengths least, ChunkState& state) {
    std::vector<Copy>& copies = state.division.copies;
    search_.run(chunk, state.anchors, least, copies);
    chunks_without_copies_ = copies.empty() ? chunks_without_copies_ + 1 : 0;
    if (!copies.empty() && state.anchors.spacing == sampled_spacing) {
        // Where a sample has one copy, the whole chunk is likely to have more.
        copies.clear();
        state.anchors.pick(chunk, sparse_spacing);
        search_.run(chunk, state.anchors, least, copies);
    }
    choose_citations(state.division);
}

/// Keeps the copies from those chunks that give the most, and numbers them from the latest back.
void FarFinder::choose_citations(Division& division) {
    std::vector<Copy>& copies = division.copies;
    if (copies.empty()) {
        return;
    }
    const std::span<const History::Entry> entries = history_.entries();
    std::vector<size_t> given(entries.size());
    for (const Copy& copy : copies) {
        given[copy.source] += copy.length;
    }
    std::vector<uint32_t> cited;
    for (uint32_t source = 0; source < given.size(); ++source) {
        if (given[source] >= least_per_citation) {
            cited.push_back(source);
        }
    }
    std::ranges::sort(cited, std::greater(),
                      [&](uint32_t source) { return std::pair(given[source], source); });
    cited.resize(std::min(cited.size(), max_citations));
    std::ranges::sort(cited, std::greater());

    std::vector<uint32_t> renumbered(entries.size(), max_citations);
    size_t copied = 0;
    for (const uint32_t source : cited) {
        renumbered[source] = static_cast<uint32_t>(division.citations.size());
        division.citations.push_back(entries[source].name);
        copied += given[source];
    }
    for (Copy& copy : copies) {
        copy.source = renumbered[copy.source];
    }
    std::erase_if(copies, [](const Copy& copy) { return copy.source == max_citations; });
    // Later chunks rely on this division, so the body must fit even if nothing can be coded.
    if (copied < least_per_chunk || copied <= max_copies_size(cited.size(), copies.size())) {
        copies.clear();
        division.citations.clear();
    }
}

void FarFinder::gather_own_bytes(Bytes chunk, Division& division) {
    const size_t own_size =
        std::accumulate(division.copies.begin(), division.copies.end(), chunk.size(),
                        [](size_t size, const Copy& copy) { return size - copy.length; });
    ByteWriter own(ring_.take(own_size));
    size_t position = 0;
    for (const Copy& copy : division.copies) {
        own.bytes(chunk.subspan(position, copy.start - position));
        position = copy.end();
    }
    own.bytes(chunk.subspan(position));
    division.own = own.written();
}

/// Memory that is never touched costs nothing, and the first touch costs more than reading a file.
/// So where it can, this only reserves room for a chunk, until a search has need of its bytes.
/// Returns the room that the caller must copy the chunk to, if any.
MutableBytes FarFinder::enter_history(const OriginalChunk& original, ChunkState& state) {
    const Division& division = state.division;
    const Citation name{original.number, division.own_checksum};
    if (!division.copies.empty() || original.lasting) {
        history_.add(name, division.own);
        return {};
    }
    const MutableBytes room = ring_.take(original.bytes.size());
    if (original.input != nullptr) {
        history_.add_unread(name, room, *original.input);
        return {};
    }
    history_.add_unfilled(name, room, state.filling);
    return room;
}

/// Enters those that lie in own bytes, at the places that these are about to get.
void FarFinder::enter_anchors(const Anchors& anchors, std::span<const Copy> copies,
                              size_t own_size) {
    constexpr size_t lookahead = 24;
    const auto& [spacing, positions, hashes] = anchors;
    table_.reserve(own_size, spacing);
    const auto chunk_place = static_cast<uint32_t>(history_.end());
    uint32_t place_of_first = chunk_place;
    auto copy = copies.begin();
    for (size_t i = 0; i < positions.size(); ++i) {
        for (; copy != copies.end() && copy->end() <= positions[i]; ++copy) {
            place_of_first -= copy->length;
        }
        if (copy == copies.end() || positions[i] < copy->start) {
            __builtin_prefetch(&table_.slot(hashes[std::min(i + lookahead, hashes.size() - 1)]));
            // Of a string that the chunk repeats, the first occurrence has the most after it.
            AnchorTable::Entry& entry = table_.slot(hashes[i]);
            if (entry.hash != hashes[i] || entry.place - chunk_place >= chunk_capacity_) {
                entry = {hashes[i], place_of_first + positions[i]};
            }
        }
    }
}

bool FarFinder::wait_for_turn(uint64_t number) {
    const DeferCancellation deferred;
    std::unique_lock lock(mutex_);
    turn_ended_.wait(lock, [&] { return next_number_ == number || first_failure_ < number; });
    return first_failure_ > number;
}

void FarFinder::end_turn() {
    const std::lock_guard lock(mutex_);
    next_number_ += chunk_capacity_ / chunk_size;
    turn_ended_.notify_all();
}

void FarFinder::abandon(uint64_t number) {
    const std::lock_guard lock(mutex_);
    first_failure_ = std::min(first_failure_, number);
    turn_ended_.notify_all();
}

} // namespace huff::detail
