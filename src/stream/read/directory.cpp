#include "stream/read/directory.hpp"

#include "stream/read/scanner.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

constexpr const char* bad_end = "the end record does not match the chunks";

/// Up to `size` bytes that end at `end`.
Bytes peek_before(Input& input, uint64_t end, size_t size) {
    size = static_cast<size_t>(std::min<uint64_t>(size, end));
    input.seek(end - size);
    const Bytes bytes = input.peek(size);
    if (bytes.size() < size) {
        fail_truncated();
    }
    return bytes.first(size);
}

StreamExtent stream_ending_at(Input& input, uint64_t end) {
    uint64_t pointer_start = end;
    const uint64_t distance = take_number_before(input, pointer_start);
    require(distance <= pointer_start, bad_end);
    const uint64_t target = pointer_start - distance;
    input.seek(target);
    StreamExtent extent{.start = target, .trailer = target, .total = 0, .chunks = 1};
    const bool indexed = starts_with_trailer(input.peek(sizeof end_marker));
    if (indexed) {
        const Trailer trailer = take_trailer(input);
        require(input.position() == end && trailer.stream_offset <= target, bad_end);
        extent.start = target - trailer.stream_offset;
        extent.total = trailer.total;
        extent.flushed = trailer.flushed;
        input.seek(extent.start);
    }

    require(starts_with(input.peek(sizeof stream_magic), stream_magic), bad_end);
    const StreamHeader header = take_stream_header(input);
    require(header.indexed == indexed, bad_end);
    if (indexed) {
        extent.chunks = (extent.total + header.chunk_capacity - 1) / header.chunk_capacity;
        extent.window = header.window;
        require(extent.chunks <= (target - extent.start) / ChunkHeader::marked_size &&
                    (header.has_parameters() || !extent.flushed),
                bad_end);
    } else {
        extent.flushed = header.flushed;
        const ChunkHeader chunk = take_chunk_header(false, input);
        const uint64_t body_end = input.position() + chunk.body_size();
        const ShortEnd expected(chunk.size, body_end - extent.start);
        require(body_end + expected.bytes().size() == end &&
                    std::ranges::equal(peek_before(input, end, expected.bytes().size()),
                                       expected.bytes()),
                bad_end);
        extent.total = chunk.size;
    }
    require(!header.tree || header.total == extent.total, bad_end);
    return extent;
}

} // namespace

uint64_t start_of_zeros(Input& input, uint64_t end) {
    // Usually there are none, so the first look is a short one.
    for (size_t step = 16; end > 0; step = 32 * kib) {
        const Bytes bytes = peek_before(input, end, step);
        const auto last =
            std::find_if(bytes.rbegin(), bytes.rend(), [](uint8_t b) { return b != 0; });
        end -= static_cast<size_t>(last - bytes.rbegin());
        if (last != bytes.rend()) {
            break;
        }
    }
    return end;
}

uint64_t take_number_before(Input& input, uint64_t& end) {
    const uint64_t value = read_backward_varint(peek_before(input, end, max_varint_size));
    end -= varint_size(value);
    return value;
}

Trailer take_trailer(Input& input) {
    const size_t size = claimed_trailer_size(input.peek(Trailer::fixed_size));
    ByteReader in(input.peek(size), ByteReader::Limit::input);
    Trailer trailer = read_trailer(in);
    input.skip(size);
    return trailer;
}

void for_each_stream_backward(SeekableSource& in,
                              const std::function<void(const StreamExtent&)>& found) {
    Input input(in);
    try {
        const uint64_t size = in.size();
        uint64_t end = size;
        do {
            const StreamExtent extent = stream_ending_at(input, start_of_zeros(input, end));
            if (extent.flushed && end == size) {
                fail_truncated();
            }
            found(extent);
            end = extent.start;
        } while (end > 0);
    } catch (const Error&) {
        // Seen from the back, input that is cut, foreign or damaged all looks alike. Scanning it
        // from the front throws the more exact error.
        check_framing(in);
        throw;
    }
}

Directory::Directory(SeekableSource& in) : input_(in) {
    for_each_stream_backward(in, [this](const StreamExtent& extent) {
        if (extent.total > 0) {
            streams_.push_back(extent);
        }
    });
    std::ranges::reverse(streams_);
    for (StreamExtent& extent : streams_) {
        extent.position = total_;
        total_ += extent.total;
    }
}

Chunk Directory::find(uint64_t position) {
    const StreamExtent& extent = *std::prev(
        std::upper_bound(streams_.begin(), streams_.end(), position,
                         [](uint64_t at, const StreamExtent& s) { return at < s.position; }));
    OpenStream& stream = open(extent);
    ChunkHeader header;
    if (stream.header.indexed) {
        header = find_marked(stream, (position - extent.position) / chunk_size);
        check_chunk_fits(header, stream.header);
    } else {
        input_.seek(extent.start + stream.first_offset);
        header = take_chunk_header(false, input_);
    }
    require(header.size ==
                std::min<uint64_t>(stream.header.chunk_capacity, extent.total - header.position()),
            bad_end);
    return {header, stream.header, extent.position + header.position()};
}

Directory::OpenStream& Directory::open(const StreamExtent& extent) {
    if (!open_ || open_->extent != &extent) {
        input_.seek(extent.start);
        StreamHeader header = take_stream_header(input_);
        const uint64_t first_offset = input_.position() - extent.start;
        Trailer end;
        if (header.indexed) {
            input_.seek(extent.trailer);
            end = take_trailer(input_);
            require(end.total == extent.total, bad_end);
        }
        open_ = {&extent, std::move(header), std::move(end), first_offset, 0, first_offset};
    }
    return *open_;
}

ChunkHeader Directory::find_marked(OpenStream& stream, uint64_t unit) {
    const uint64_t units_per_chunk = stream.header.chunk_capacity / chunk_size;
    const auto number_at = [=](uint64_t at) { return at - at % units_per_chunk; };
    const uint64_t number = number_at(unit);
    const uint64_t spacing = stream.end.index_spacing();
    const auto entry = static_cast<size_t>(number / spacing);
    if (stream.next_number > number || stream.next_number < number_at(entry * spacing)) {
        stream.next_number = number_at(entry * spacing);
        stream.next_offset = entry == 0 ? stream.first_offset : stream.end.index[entry - 1];
    }
    for (;;) {
        require(stream.next_offset < stream.end.stream_offset, bad_end);
        input_.seek(stream.extent->start + stream.next_offset);
        const ChunkHeader header = take_chunk_header(true, input_);
        require(header.number == stream.next_number && header.stream_offset == stream.next_offset,
                "a chunk is out of place");
        stream.next_offset += ChunkHeader::marked_size + header.body_size();
        stream.next_number += units_per_chunk;
        if (header.number == number) {
            return header;
        }
    }
}

} // namespace huff::detail
