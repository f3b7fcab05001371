#include "stream/far/search.hpp"

#include "base/runs.hpp"

namespace huff::detail {
namespace {

// These were chosen on tars of system headers, of node_modules, and of three releases of a package.
// Half or twice any of them changes those sizes by less than 0.5%.

/// A source that starts less than this after the last one ended counts as resuming it.
constexpr uint64_t nearby = 1024;
/// The most bytes that may differ before a copy goes on from the same source.
constexpr size_t longest_edit = 64;
/// A string that a chunk repeats needs a far copy each time, where the block coder would pay for it
/// once and then use cheaper matches. So it must be this much longer for each repeat.
constexpr size_t length_per_repeat = 16;

size_t equal_after(const uint8_t* a, const uint8_t* b, size_t most) {
    // Most strings differ soon. Those that do not tend to be long, and memcmp is quicker on them.
    constexpr size_t stride = 256;
    size_t size = 0;
    for (; size + sizeof(uint64_t) <= most; size += sizeof(uint64_t)) {
        if (size == stride) {
            while (size + 2 * stride <= most && std::memcmp(a + size, b + size, stride) == 0) {
                size += stride;
            }
        }
        if (const uint64_t difference = load<uint64_t>(a + size) ^ load<uint64_t>(b + size)) {
            return size + static_cast<size_t>(std::countr_zero(difference)) / 8;
        }
    }
    while (size < most && a[size] == b[size]) {
        ++size;
    }
    return size;
}

size_t equal_before(const uint8_t* a, const uint8_t* b, size_t most) {
    size_t size = 0;
    for (size_t next = sizeof(uint64_t); next <= most; size = next, next += sizeof(uint64_t)) {
        if (const uint64_t difference = load<uint64_t>(a - next) ^ load<uint64_t>(b - next)) {
            return size + static_cast<size_t>(std::countl_zero(difference)) / 8;
        }
    }
    while (size < most && *(a - size - 1) == *(b - size - 1)) {
        ++size;
    }
    return size;
}

/// Whether `string` has `wanted` bytes besides its runs, which cost the block coder next to
/// nothing.
bool has_substance(Bytes string, size_t wanted) {
    return string.size() >= wanted && size_without_runs(string, wanted) >= wanted;
}

} // namespace

void CopySearch::run(Bytes chunk, const Anchors& anchors, CopyLengths least,
                     std::vector<Copy>& copies) {
    least_ = least;
    chunk_ = chunk;
    copies_ = &copies;
    rejected_end_ = 0;
    look_up(anchors);
    // The last chunk may have ended in the middle of a copy.
    for (bool found = recent_ends_[0] != 0 && resume_at(0, recent_ends_[0]); found;) {
        found = resume();
    }
    constexpr size_t lookahead = 6;
    for (size_t i = 0; i < hits_.size(); ++i) {
        if (i + lookahead < hits_.size() && hits_[i + lookahead].position >= settled()) {
            const uint64_t place = hits_[i + lookahead].place;
            if (const History::Entry* const entry = history_.find(place)) {
                __builtin_prefetch(&entry->own[static_cast<size_t>(place - entry->start)]);
            }
        }
        if (hits_[i].position >= settled()) {
            try_hit(hits_[i]);
        }
    }
}

void CopySearch::look_up(const Anchors& anchors) {
    constexpr size_t lookahead = 24;
    const size_t count = anchors.hashes.size();
    const uint64_t end = history_.end();
    const uint64_t reach = end - history_.start();
    hits_.resize(count);
    size_t found = 0;
    for (size_t i = 0; i < count; ++i) {
        __builtin_prefetch(&table_.slot(anchors.hashes[std::min(i + lookahead, count - 1)]));
        const uint32_t hash = anchors.hashes[i];
        const AnchorTable::Entry entry = table_.slot(hash);
        const uint32_t distance = static_cast<uint32_t>(end) - entry.place;
        hits_[found] = {anchors.positions[i], hash, end - distance};
        found += static_cast<size_t>(entry.hash == hash) & static_cast<size_t>(distance <= reach);
    }
    hits_.resize(found);
    repeats_.assign(std::bit_ceil(4 * found + 1), 0);
    for (const Hit& hit : hits_) {
        uint8_t& seen = repeats(hit.hash);
        seen = static_cast<uint8_t>(seen + (seen < UINT8_MAX ? 1 : 0));
    }
}

/// In a file without far repeats, most hits are short strings or equal hashes, and loading a chunk
/// for each would cost more than all the rest of the search. This rejects only what try_hit() would
/// reject, so that a file and a pipe give the same copies.
bool CopySearch::is_too_short_to_load(const Hit& hit) {
    // A long enough string reaches this far on at least one side of its anchor.
    const size_t side = least_.anywhere / 2;
    const MutableBytes there = peeked_.get(2 * side);
    if (hit.position < covered() + 2 * side || hit.position + side > chunk_.size() ||
        !history_.peek(hit.place - side, there)) {
        return false;
    }
    const uint8_t* const here = &chunk_[hit.position];
    return equal_before(here, &there[side], side) < side &&
           equal_after(here, &there[side], side) < side;
}

void CopySearch::try_hit(const Hit& hit) {
    const bool is_nearby = hit.place - recent_ends_[0] < nearby;
    if (!is_nearby && is_too_short_to_load(hit)) {
        return;
    }
    const Copy copy = extend(hit.position, hit.place, hit.position - settled());
    const bool is_cheap = is_nearby || copy.start == covered();
    const size_t wanted = (is_cheap ? least_.resumed : least_.anywhere) +
                          length_per_repeat * (repeats(hit.hash) - 1U);
    if (!has_substance(chunk_.subspan(copy.start, copy.length), wanted)) {
        // Without this, each anchor in a long run would compare the whole run again.
        if (copy.length >= 2 * least_.anywhere) {
            rejected_end_ = copy.end();
        }
        return;
    }
    add(copy);
    while (resume()) {
    }
}

bool CopySearch::resume() {
    const size_t position = covered();
    // Own bytes close up around a copy. So if this chunk repeats one that had copies, it goes back
    // and forth between sources, and each goes on just where it stopped.
    for (const uint64_t place : recent_ends_) {
        if (place != 0 && resume_at(position, place)) {
            return true;
        }
    }
    // A few bytes may have been replaced by as many others, such as a date or a version number.
    constexpr size_t step = sizeof(uint64_t);
    const Copy& last = copies_->back();
    const Bytes source = history_.entries()[last.source].own.subspan(last.offset + last.length);
    const size_t most = std::min({longest_edit + step, source.size(), chunk_.size() - position});
    for (size_t gap = step; gap + step <= most; gap += step) {
        if (load<uint64_t>(&chunk_[position + gap]) == load<uint64_t>(&source[gap]) &&
            resume_at(position + gap, recent_ends_[0] + gap)) {
            return true;
        }
    }
    return false;
}

bool CopySearch::resume_at(size_t position, uint64_t place) {
    const Copy copy = extend(position, place, position - covered());
    if (!has_substance(chunk_.subspan(copy.start, copy.length), least_.resumed)) {
        return false;
    }
    add(copy);
    return true;
}

Copy CopySearch::extend(size_t position, uint64_t place, size_t back) const {
    const History::Entry* const entry = history_.load(place);
    if (entry == nullptr) {
        return {};
    }
    const auto offset = static_cast<size_t>(place - entry->start);
    const auto in_window = static_cast<size_t>(place - std::max(entry->start, history_.start()));
    const uint8_t* const here = chunk_.data() + position;
    const uint8_t* const there = entry->own.data() + offset;
    const size_t after =
        equal_after(here, there, std::min(chunk_.size() - position, entry->own.size() - offset));
    const size_t before = equal_before(here, there, std::min(back, in_window));
    return {.start = static_cast<uint32_t>(position - before),
            .length = static_cast<uint32_t>(before + after),
            .source = static_cast<uint32_t>(entry - history_.entries().data()),
            .offset = static_cast<uint32_t>(offset - before)};
}

void CopySearch::add(const Copy& copy) {
    copies_->push_back(copy);
    std::shift_right(recent_ends_.begin(), recent_ends_.end(), 1);
    recent_ends_[0] = history_.entries()[copy.source].start + copy.offset + copy.length;
}

} // namespace huff::detail
