// The planner's first step: where a transform for long sections is used.
//
// Coding a section both ways always tells which is smaller, but doubles the time. So below the
// exhaustive levels, the way without the transform is first estimated, and is coded only if the
// estimate comes close.
#include "base/scatter.hpp"
#include "planner/output.hpp"

#include <algorithm>
#include <utility>

namespace huff::detail {
namespace {

/// Each gets what those before it have left. The call filter wraps the other two, and block
/// sorting is measured against the best that all the others can do.
constexpr std::array section_transforms{BlockKind::calls, BlockKind::sorted, BlockKind::columns};

/// What a section would take without its transform is estimated on a few short windows.
struct Sampling {
    size_t windows;
    size_t size;
    /// If the section takes more 16ths of the estimate than this, the other way is coded in full.
    Bits trusted_share;
};
/// On tables, logs and JSON, an estimate is mostly within a tenth of the truth. It can be far too
/// high where matches need a long history, so the exhaustive levels never rely on it.
constexpr Sampling quick_sampling{4, 6 * kib, 15};
constexpr Sampling careful_sampling{8, 8 * kib, 13};

/// The quick levels first try a section on one piece of this size.
constexpr size_t piece_size = 16 * kib;

Plan middle_piece(Plan section) {
    section.start += (section.end - section.start - piece_size) / 2;
    section.end = section.start + piece_size;
    return section;
}

Sampling sampling_for(const Effort& effort) {
    return effort.care == Care::quick ? quick_sampling : careful_sampling;
}

/// Whether a stretch near the start of `data` occurs again. Every place in the stretch is indexed,
/// so the rest needs only one probe for each of its lengths.
[[gnu::noinline]] bool has_long_repeats(Bytes data) {
    constexpr size_t stretch_size = 512;
    // Ordinary records repeat a few KiB now and then, which does not tip the balance.
    const size_t repeat_size = std::clamp(data.size() / 16, kib, 32 * kib);
    const size_t first = data.size() / 64;
    std::array<uint16_t, 4 * stretch_size> places{};
    const auto place_of = [&](size_t at) -> uint16_t& {
        // Records share their keys, so the words are spread out to take in some values.
        uint64_t key = 0;
        for (size_t i = 0; i < 4; ++i) {
            key = std::rotl(key, 13) ^ load<uint64_t>(&data[at + 19 * i]);
        }
        return places[scatter(key, places.size())];
    };
    if (data.size() < 4 * repeat_size) {
        return false;
    }
    for (uint16_t i = 0; i < stretch_size; ++i) {
        place_of(first + i) = i;
    }
    for (size_t at = first + repeat_size; at + repeat_size <= data.size(); at += stretch_size) {
        if (std::memcmp(&data[at], &data[first + place_of(at)], repeat_size) == 0) {
            return true;
        }
    }
    return false;
}

} // namespace

void Planner::write_sections(size_t start, size_t end, KindSet wanted, const Output& output) {
    const auto* const kind = std::ranges::find_if(
        section_transforms, [wanted](BlockKind next) { return wanted.contains(next); });
    if (kind == section_transforms.end()) {
        return write_windows(start, end, wanted, output);
    }
    const KindSet others = wanted.without(*kind);
    while (const std::optional<Plan> section =
               transforms_[*kind].plan_section(output.request, output.sequence, start, end)) {
        write_sections(start, section->start, others, output);
        if (section->is_rough) {
            write_if_smaller(*section, others, output);
        } else {
            write(*section, output);
        }
        start = section->end;
    }
    write_sections(start, end, others, output);
}

void Planner::write_if_smaller(const Plan& section, KindSet others, const Output& output) {
    const size_t size = section.end - section.start;
    const Effort& effort = output.request.effort;
    const std::optional<Bits> cold =
        effort.care == Care::quick ? estimate_by_piece(section, others, output) : std::nullopt;
    // Below two bits for each byte, the piece would be mostly headers and say nothing.
    const bool piece_tells = cold && *cold > 2 * Bits{piece_size};
    const Bits on_piece =
        piece_tells ? bits_in(size_on_trial(middle_piece(section), output.request, output.sequence))
                    : 0;
    if (piece_tells && on_piece > *cold - *cold / 10) { // So small a gain is not worth the time.
        return write_sections(section.start, section.end, others, output);
    }

    PlannerCommons::Demands& demands = commons_.demands;
    const PlannerCommons::Demands before = demands;
    const SequenceWriter::Mark start = output.to.mark();
    write(section, output);
    const std::optional<Bytes> blocks = output.to.written_since(start);
    // Neither a piece nor a sample can show what matches gain from copies of whole pages.
    if (blocks && !has_long_repeats(output.bytes_of(section))) {
        // One piece has no history to copy from, but history seldom saves two thirds. Where the
        // transform has won clearly on the piece, it gains from history too, and less margin will
        // do.
        const Bits cost = bits_in(blocks->size());
        const Bits trusted_tenths = piece_tells && 10 * on_piece < 7 * *cold ? 6 : 3;
        if (cold &&
            10 * cost * Bits{piece_size} < trusted_tenths * *cold * static_cast<Bits>(size)) {
            return;
        }
        const std::optional<Bits> without = estimate_without(section, others, output);
        if (without && cost < *without * sampling_for(effort).trusted_share / 16) {
            return;
        }
    }

    Buffer<> kept_space; // The other way may come here again, for a section of its own.
    const MutableBytes kept = kept_space.get(blocks ? blocks->size() : 0);
    copy_bytes(blocks.value_or(Bytes{}), kept.data());
    const PlannerCommons::Demands with_section = std::exchange(demands, before);

    output.to.rewind(start);
    write_sections(section.start, section.end, others, output);
    const std::optional<Bytes> other_blocks = output.to.written_since(start);
    // Columns decode at a third of the speed of matches, and sorted blocks at a thirtieth.
    const size_t min_saving = kept.size() / (section.kind == BlockKind::sorted ? 64 : 128);
    if (blocks && (!other_blocks || kept.size() + min_saving < other_blocks->size())) {
        output.to.rewind(start);
        output.to.write_again(kept, size);
        demands = with_section;
    }
}

/// Nothing if the section is too short for a sample to save time, or a sample cannot tell.
std::optional<Bits> Planner::estimate_without(const Plan& section, KindSet others,
                                              const Output& output) {
    const Request& request = output.request;
    const Sampling sampling = sampling_for(request.effort);
    const Bytes data = output.bytes_of(section);
    if (request.effort.is_exhaustive() || data.size() < 4 * sampling.windows * sampling.size) {
        return std::nullopt;
    }
    return estimate_windows(data, sampling.windows, sampling.size, others, request);
}

/// What one piece from the middle of a long section would take by itself, with matches alone.
std::optional<Bits> Planner::estimate_by_piece(const Plan& section, KindSet others,
                                               const Output& output) {
    if (section.end - section.start < 3 * piece_size) {
        return std::nullopt;
    }
    return estimate_windows(output.bytes_of(middle_piece(section)), 1, piece_size,
                            others & KindSet{BlockKind::matches}, output.request);
}

/// What `data` would take, judged by `count` windows of `size` bytes that are spread over it.
Bits Planner::estimate_windows(Bytes data, size_t count, size_t size, KindSet wanted,
                               const Request& request) {
    // This planner's indexes belong to the sequence at hand, but those of the next are idle.
    Planner& spare = inner();
    spare.transforms_.start_sequence();
    WindowChoice choice(spare.transforms_, wanted, {});
    const size_t part_size = data.size() / count;
    Bits sampled = 0;
    for (size_t i = 0; i < count; ++i) {
        const size_t start = i * part_size + (part_size - size) / 2;
        Window window(request, data, start, start + size, spare.sample_);
        sampled += choice.choose(window, {BlockKind::stored, start, start}).cost;
    }
    return sampled * static_cast<Bits>(part_size) / static_cast<Bits>(size);
}

} // namespace huff::detail
