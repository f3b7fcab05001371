#include "block/planner/records/plane_transform.hpp"

#include "block/planner/records/periods.hpp"
#include "kernels/kernels.hpp"

namespace huff::detail {

std::optional<Bid> PlaneTransform::bid(Window& window, const Bidding& bidding) {
    /// While the stride holds, one window in so many is enough to try filters on.
    constexpr size_t windows_per_choice = 4;
    if (bidding.settled) {
        return std::nullopt;
    }
    const RecordLayout previous = bidding.region_size > 0 ? accepted_.layout : RecordLayout{};
    const size_t stride = previous.format.stride;
    const bool has_room = bidding.region_size < usual_block_size(stride);
    if (stride != 0 && window.request.effort.records.search != Search::exhaustive &&
        window.request.stride == 0 && window.offset / window_size % windows_per_choice != 0) {
        const Strides found = detect_strides(window, stride > max_narrow_stride);
        // A pattern that spans several records is no sign of other data.
        if ((found.narrow != 0 && found.narrow % stride == 0) || found.wide == stride) {
            return Bid{window.scaled(cost_, window_size), has_room};
        }
    }

    const std::optional<PlaneChoice>& choice = survey_.of(window, previous);
    if (!choice) {
        return std::nullopt;
    }
    cost_ = choice->cost;
    offered_ = {choice->layout, is_sparse(cost_, window)};
    const bool has_short_planes = window.bytes.size() < offered_.layout.format.stride * 2 * kib;
    return Bid{cost_, offered_.layout == previous && has_room, has_short_planes};
}

void PlaneTransform::write(const Region& region, Plan plan) {
    const Choice& choice = plan == Plan::accepted ? accepted_ : offered_;
    const PlaneFormat& format = choice.layout.format;
    // The columns of a sparse table of structs count and cycle, which only matches can follow.
    const bool is_table = format.stride > sizeof(uint64_t) && choice.is_sparse;
    const KindSet inside =
        is_table ? KindSet{BlockKind::runs, BlockKind::matches} : KindSet{BlockKind::runs};
    write_whole_records(region, choice.layout.phase, format.stride, [&](Bytes records) {
        ByteWriter& out = region.to.begin(BlockKind::planes, records.size());
        write_plane_format(format, out);
        const size_t plane_size = records.size() / format.stride;
        const auto [planes, space] = carve(region.scratch, records.size(), 2 * plane_size);
        split_planes(records, format.stride, planes);
        for (size_t first = 0; first < format.stride;
             first += planes_taken_by(format.filters[first])) {
            const Filter filter = format.filters[first];
            const Bytes filtered = apply_filter(
                filter, planes.subspan(first * plane_size, planes_taken_by(filter) * plane_size),
                space);
            for (size_t offset = 0; offset < filtered.size(); offset += plane_size) {
                region.write_inner(filtered.subspan(offset, plane_size), inside, out);
            }
        }
    });
}

void write_whole_records(const Region& region, size_t phase, size_t stride,
                         const std::function<void(Bytes)>& write_block) {
    const size_t lead = bytes_before_record(region.offset, phase, stride);
    assert(lead + stride <= region.bytes.size());
    const Bytes records =
        region.bytes.subspan(lead, (region.bytes.size() - lead) / stride * stride);
    region.to.store(region.bytes.first(lead));
    write_block(records);
    region.to.store(region.bytes.subspan(lead + records.size()));
}

} // namespace huff::detail
