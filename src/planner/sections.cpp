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

/// Whether a long string from near the start of `data` occurs again. It is entered at each of 512
/// shifts, so the rest needs only one probe in 512 bytes. The scan for repeats would tell more, but
/// takes far longer on records, where nearly every anchor is a hit.
[[gnu::noinline]] bool has_long_repeats(Bytes data) {
    constexpr size_t stretch_size = 512;
    // Ordinary records repeat a few KiB now and then, which does not tip the balance.
    const size_t repeat_size = std::clamp(data.size() / 16, kib, 32 * kib);
    const size_t first = data.size() / 64;
    std::array<uint16_t, 4 * stretch_size> places{};
    const auto place_of = [&](size_t at) -> uint16_t& {
        // Records share their keys, so the words are spread out to take in some values.
        constexpr size_t word_distance = 19;
        uint64_t key = 0;
        for (size_t i = 0; i < 4; ++i) {
            key = std::rotl(key, 13) ^ load<uint64_t>(&data[at + word_distance * i]);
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
    const std::optional<PieceCosts> piece = try_on_piece(section, others, output);
    // A gain of under a tenth is not worth the time that it takes to code and decode.
    if (piece && piece->with && *piece->with > piece->without - piece->without / 10) {
        return write_sections(section.start, section.end, others, output);
    }

    PlannerCommons::Demands& demands = commons_.demands;
    const PlannerCommons::Demands before = demands;
    const SequenceWriter::Mark start = output.to.mark();
    write(section, output);
    const std::optional<Bytes> blocks = output.to.written_since(start);
    if (blocks && beats_estimates(section, bits_in(blocks->size()), piece, others, output)) {
        return;
    }

    Buffer<> kept_space; // The other way may come here again, for a section of its own.
    const MutableBytes kept = kept_space.get(blocks ? blocks->size() : 0);
    copy_bytes(blocks.value_or(Bytes{}), kept.data());
    const PlannerCommons::Demands with_section = std::exchange(demands, before);

    output.to.rewind(start);
    write_sections(section.start, section.end, others, output);
    const std::optional<Bytes> other_blocks = output.to.written_since(start);
    // Columns decode at a third of the speed of matches, and sorted blocks at a thirtieth. So they
    // must save a little to be kept.
    const size_t min_saving = kept.size() / (section.kind == BlockKind::sorted ? 64 : 128);
    if (blocks && (!other_blocks || kept.size() + min_saving < other_blocks->size())) {
        output.to.rewind(start);
        output.to.write_again(kept, section.end - section.start);
        demands = with_section;
    }
}

/// Nothing at the careful levels, or if the section is too short for a piece to save time.
std::optional<Planner::PieceCosts> Planner::try_on_piece(const Plan& section, KindSet others,
                                                         const Output& output) {
    if (output.request.effort.care != Care::quick || section.end - section.start < 3 * piece_size) {
        return std::nullopt;
    }
    const Plan piece = middle_piece(section);
    PieceCosts costs{estimate_windows(output.bytes_of(piece), 1, piece_size,
                                      others & KindSet{BlockKind::matches}, output.request)};
    // Below two bits for each byte, a trial would write mostly headers and say nothing.
    if (costs.without > 2 * Bits{piece_size}) {
        costs.with = bits_in(size_on_trial(piece, output.request, output.sequence));
    }
    return costs;
}

/// Whether a section that took `cost` is so clearly ahead that the other way need not be coded.
bool Planner::beats_estimates(const Plan& section, Bits cost,
                              const std::optional<PieceCosts>& piece, KindSet others,
                              const Output& output) {
    const Request& request = output.request;
    const Bytes data = output.bytes_of(section);
    // Neither a piece nor a sample can show what matches gain from copies of whole pages.
    if (request.effort.is_exhaustive() || has_long_repeats(data)) {
        return false;
    }
    if (piece) {
        // A piece has no history for matches to copy from, but history seldom saves 70%. A
        // transform that is 30% ahead on the piece gains from history too, so 40% is then margin
        // enough.
        const bool won_clearly = piece->with && 100 * *piece->with < 70 * piece->without;
        const Bits percent_left = won_clearly ? 60 : 30;
        if (100 * cost * Bits{piece_size} < percent_left * piece->without * std::ssize(data)) {
            return true;
        }
    }
    const auto [windows, size, trusted_share] = sampling_for(request.effort);
    const bool sample_saves_time = data.size() >= 4 * windows * size;
    return sample_saves_time &&
           cost < estimate_windows(data, windows, size, others, request) * trusted_share / 16;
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
