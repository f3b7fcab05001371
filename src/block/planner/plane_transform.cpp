#include "block/planner/plane_transform.hpp"

#include "block/planner/planner.hpp"

namespace huff::detail {
namespace {

/// Short enough to stay in the cache, unless that leaves each plane too little to pay for its
/// trees.
size_t max_planes_size(size_t stride) {
    return std::max(256 * kib, stride * 32 * kib);
}

void write_planes(const Stretch& region, const RecordLayout& layout, SequenceWriter& to) {
    const PlaneFormat& format = layout.format;
    const size_t lead =
        (layout.phase + format.stride - region.offset % format.stride) % format.stride;
    const size_t plane_size = (region.bytes.size() - lead) / format.stride;
    const Bytes records = region.bytes.subspan(lead, plane_size * format.stride);
    to.store(region.bytes.first(lead));

    ByteWriter& out = to.begin(BlockKind::planes, records.size());
    write_plane_format(format, out);
    const auto [planes, space] = carve(region.scratch, records.size(), 2 * plane_size);
    split_planes(records, format.stride, planes);
    for (size_t first = 0; first < format.stride; first += planes_taken_by(format.filters[first])) {
        const Filter filter = format.filters[first];
        const Bytes filtered = apply_filter(
            filter, planes.subspan(first * plane_size, planes_taken_by(filter) * plane_size),
            space);
        for (size_t offset = 0; offset < filtered.size(); offset += plane_size) {
            region.inner.write_sequence(filtered.subspan(offset, plane_size), {BlockKind::runs},
                                        region.request, out);
        }
    }
    to.store(region.bytes.subspan(lead + records.size()));
}

} // namespace

std::optional<Bid> PlaneTransform::bid(const Stretch& window, size_t region_size) {
    const RecordLayout previous = region_size != 0 ? accepted_ : RecordLayout{};
    offered_ = choose_layout(window, previous);
    if (offered_.format.stride == 0) {
        return std::nullopt;
    }
    return Bid{offered_ == previous && region_size < max_planes_size(previous.format.stride)};
}

RecordLayout PlaneTransform::choose_layout(const Stretch& window, const RecordLayout& previous) {
    const auto& [effort, stride] = window.request;
    std::vector<Proposal> proposals =
        propose_layouts(window.bytes, window.offset, stride, previous, effort);
    if (proposals.empty()) {
        return {};
    }
    if (effort.records != Search::exhaustive || stride != 0) {
        proposals.resize(1);
        if (stride != 0 ||
            !may_cost_more_in_runs(proposals[0], previous, window.bytes, window.scratch)) {
            return proposals[0].layout;
        }
    }
    RecordLayout best;
    size_t best_size = trial_size(window, best);
    for (const auto& [layout, saving] : proposals) {
        // Carrying on with the previous layout saves the trees that a trial has to pay for.
        const size_t size = trial_size(window, layout);
        if (const size_t fair = layout == previous ? size - size / 256 : size; fair < best_size) {
            best = layout;
            best_size = fair;
        }
    }
    return best;
}

size_t PlaneTransform::trial_size(const Stretch& window, const RecordLayout& layout) {
    const Request quick{effort_of(Level::normal), 0};
    ByteWriter out(trial_.get(window.bytes.size()));
    if (layout.format.stride == 0) {
        window.inner.write_sequence(window.bytes, {BlockKind::runs}, quick, out);
    } else {
        SequenceWriter sequence(window.bytes, quick.effort, out, window.inner.coder());
        write_planes({quick, window.bytes, window.offset, window.inner, window.scratch}, layout,
                     sequence);
        sequence.finish();
    }
    return out.size();
}

void PlaneTransform::write(const Stretch& region, SequenceWriter& to) {
    write_planes(region, accepted_, to);
}

} // namespace huff::detail
