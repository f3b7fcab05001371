#include "transforms/planes/format.hpp"

#include "kernels/kernels.hpp"
#include "transforms/block_input.hpp"

namespace huff::detail {
namespace {

std::array<uint8_t*, max_stride> plane_starts(MutableBytes planes, size_t stride) {
    std::array<uint8_t*, max_stride> starts;
    for (size_t plane = 0; plane < stride; ++plane) {
        starts[plane] = planes.data() + plane * (planes.size() / stride);
    }
    return starts;
}

void write_plane_format(const PlaneFormat& format, ByteWriter& out) {
    out.varint(format.stride);
    for (size_t plane = 0; plane < format.stride; plane += planes_taken_by(format.filters[plane])) {
        out.byte(static_cast<uint8_t>(format.filters[plane]));
    }
}

PlaneFormat read_plane_format(ByteReader& in, unsigned version) {
    PlaneFormat format;
    format.stride = in.varint_within(1, version == 1 ? max_stride_of_version_1 : max_stride,
                                     "a stride is out of range");
    size_t plane = 0;
    while (plane < format.stride) {
        const uint8_t filter = in.byte();
        if (filter > static_cast<uint8_t>(Filter::rotate)) {
            fail_newer("filter", filter);
        }
        format.filters[plane] = static_cast<Filter>(filter);
        plane += planes_taken_by(format.filters[plane]);
    }
    require(plane == format.stride, "a word filter lacks its high plane");
    return format;
}

} // namespace

void split_planes(Bytes records, size_t stride, MutableBytes planes) {
    kernels().split_planes(records.data(), records.size() / stride, stride,
                           plane_starts(planes, stride).data());
}

void join_planes(MutableBytes planes, size_t stride, MutableBytes records) {
    kernels().join_planes(plane_starts(planes, stride).data(), planes.size() / stride, stride,
                          records.data());
}

Bytes apply_filter(Filter filter, Bytes in, MutableBytes space) {
    const size_t size = in.size() / planes_taken_by(filter);
    switch (filter) {
    case Filter::none:
        return in;
    case Filter::byte_delta:
        kernels().byte_delta(in.data(), size, space.data());
        break;
    case Filter::word_delta:
        kernels().word_delta(in.data(), in.data() + size, size, space.data());
        break;
    case Filter::rotate:
        kernels().rotate(in.data(), in.data() + size, size, space.data());
        break;
    }
    return space.first(in.size());
}

[[gnu::noinline]] void restore_records(const PlaneFormat& format, MutableBytes planes,
                                       MutableBytes records) {
    const size_t size = planes.size() / format.stride;
    const auto starts = plane_starts(planes, format.stride);
    for (size_t plane = 0; plane < format.stride; ++plane) {
        switch (format.filters[plane]) {
        case Filter::none:
            break;
        case Filter::byte_delta:
            kernels().undo_byte_delta(starts[plane], size);
            break;
        case Filter::word_delta:
            kernels().undo_word_delta(starts[plane], starts[plane + 1], size);
            break;
        case Filter::rotate:
            kernels().undo_rotate(starts[plane], starts[plane + 1], size);
            break;
        }
    }
    join_planes(planes, format.stride, records);
}

void write_planes(const PlaneFormat& format, Bytes records, KindSet inside,
                  const BlockOutput& output) {
    ByteWriter& out = output.to.begin(BlockKind::planes, records.size());
    write_plane_format(format, out);
    const size_t plane_size = records.size() / format.stride;
    const auto [planes, space] = carve(output.scratch, records.size(), 2 * plane_size);
    split_planes(records, format.stride, planes);
    for (size_t first = 0; first < format.stride; first += planes_taken_by(format.filters[first])) {
        const Filter filter = format.filters[first];
        const Bytes filtered = apply_filter(
            filter, planes.subspan(first * plane_size, planes_taken_by(filter) * plane_size),
            space);
        for (size_t offset = 0; offset < filtered.size(); offset += plane_size) {
            output.write_sequence(filtered.subspan(offset, plane_size), inside, out);
        }
    }
}

void read_planes(const BlockInput& block) {
    const MutableBytes out = block.out();
    const PlaneFormat format = read_plane_format(block.in, block.version);
    require(out.size() % format.stride == 0, "a planes block ends inside a record");
    const size_t plane_size = out.size() / format.stride;
    const MutableBytes planes = block.scratch.parts.get(out.size());
    for (size_t plane = 0; plane < format.stride; ++plane) {
        block.read_sequence(planes.subspan(plane * plane_size, plane_size));
    }
    restore_records(format, planes, out);
}

} // namespace huff::detail
