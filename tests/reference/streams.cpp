// "Files", "Streams" and "Chunks".
#include "reference/far_copies.hpp"
#include "reference/numbers.hpp"

#include <algorithm>
#include <optional>

namespace huff::reference {
namespace {

using Marker = std::array<std::uint8_t, 4>;
constexpr Marker magic{0x89, 'H', 'U', 'F'};
constexpr Marker chunk_marker{0x89, 'H', 'C', 'K'};
constexpr Marker end_marker{0x89, 'H', 'E', 'N'};
constexpr Marker flush_marker{0x89, 'H', 'E', 'F'};

enum Flag : unsigned { indexed = 1, single_tree = 2, flushed = 4 };

/// Whether the next bytes are `marker`, as far as the input goes.
bool comes_next(const Reader& in, const Marker& marker) {
    const View next = in.rest().first(std::min(in.rest().size(), marker.size()));
    return std::equal(next.begin(), next.end(), marker.begin());
}

void expect(Reader& in, View bytes, const char* rule) {
    must(std::ranges::equal(in.bytes(bytes.size()), bytes), rule);
}

/// A stream while it is read. Positions of `in` are its offsets.
struct Stream {
    Reader in;
    Features& used;
    unsigned version = 0;
    std::unique_ptr<Node> tree = nullptr;
    std::uint64_t capacity = chunk_capacity;
    std::uint64_t window = 0;
    bool flushed = false;
    OwnBytes earlier{};
    Bytes content = {};
};

// Chunks

struct Chunk {
    std::uint64_t number = 0;
    std::uint64_t offset = 0;
    std::uint64_t size = 0;
    std::uint64_t coded_size = 0;
    std::uint32_t checksum = 0;
    bool has_copies = false;
};

void read_chunk_body(Stream& stream, const Chunk& chunk) {
    Bytes original;
    if (chunk.has_copies) {
        must(stream.window > 0, "a chunk with copies must have a window");
        must(chunk.coded_size >= 1 && chunk.coded_size < chunk.size,
             "the coded size must be 1 or more, and below the size");
        original = stream.earlier.read(stream.in.bytes(chunk.coded_size), chunk.number,
                                       static_cast<std::size_t>(chunk.size),
                                       {stream.used, stream.version});
    } else if (chunk.coded_size == 0) {
        stream.used.insert("stored-chunk");
        const View body = stream.in.bytes(chunk.size);
        original.assign(body.begin(), body.end());
    } else {
        must(chunk.coded_size < chunk.size, "the coded size must be below the size");
        original =
            read_body(stream.in.bytes(chunk.coded_size), static_cast<std::size_t>(chunk.size),
                      stream.tree.get(), {stream.used, stream.version});
    }
    must(chunk.checksum == hash(original, chunk.number), "the checksum must hold");
    if (stream.window > 0 && !chunk.has_copies) {
        stream.earlier.add_plain(chunk.number, original);
    }
    stream.content.insert(stream.content.end(), original.begin(), original.end());
}

// Short streams

void read_short(Stream& stream) {
    stream.used.insert("short");
    Reader& in = stream.in;
    Chunk chunk;
    chunk.size = in.varint();
    must(chunk.size < chunk_capacity, "a short stream's size must be below C");
    chunk.coded_size = in.varint();
    chunk.checksum = in.u32();
    read_chunk_body(stream, chunk);
    expect(in, backward(chunk.size), "the total must equal the size");
    expect(in, backward(in.position()), "the back pointer must be its own offset");
}

// Indexed streams

Chunk read_chunk_header(Reader& in, std::uint64_t number, std::uint64_t capacity) {
    const View header = in.rest();
    Chunk chunk{.number = number, .offset = in.position()};
    expect(in, chunk_marker, "a chunk must start with its marker");
    must(in.u64() == chunk.number, "the number must be this chunk's");
    must(in.u64() == chunk.offset, "the offset must be that of the marker");
    chunk.size = in.u32();
    must(chunk.size >= 1 && chunk.size <= capacity, "a chunk's size must be 1 to the capacity");
    const std::uint32_t coded_size = in.u32();
    chunk.coded_size = coded_size % 0x80000000;
    chunk.has_copies = coded_size >= 0x80000000;
    chunk.checksum = in.u32();
    const std::uint32_t check = in.u32();
    must(check == hash(header.first(32), 0), "the header check must hold");
    return chunk;
}

Bytes trailer_for(const std::vector<Chunk>& chunks, std::uint64_t offset, const Marker& marker) {
    std::vector<std::uint64_t> offsets_of_units;
    std::uint64_t total = 0;
    std::uint32_t digest = 0;
    for (const Chunk& chunk : chunks) {
        total += chunk.size;
        offsets_of_units.resize((total + chunk_capacity - 1) / chunk_capacity, chunk.offset);
        Bytes pair;
        put_u32(pair, digest);
        put_u32(pair, chunk.checksum);
        digest = hash(pair, 0);
    }
    std::size_t spacing = 1;
    while (4096 * spacing < offsets_of_units.size()) {
        spacing *= 2;
    }

    Bytes trailer(marker.begin(), marker.end());
    put_u64(trailer, total);
    put_u64(trailer, offset);
    put_u32(trailer, digest);
    for (std::size_t unit = spacing; unit < offsets_of_units.size(); unit += spacing) {
        put_u64(trailer, offsets_of_units[unit]);
    }
    put_u32(trailer, hash(trailer, 0));
    const Bytes back_pointer = backward(trailer.size());
    trailer.insert(trailer.end(), back_pointer.begin(), back_pointer.end());
    return trailer;
}

void read_indexed(Stream& stream) {
    stream.used.insert("indexed");
    Reader& in = stream.in;
    std::vector<Chunk> chunks;
    do {
        chunks.push_back(
            read_chunk_header(in, stream.content.size() / chunk_capacity, stream.capacity));
        must(chunks.front().size >= chunk_capacity, "the first chunk must hold C bytes or more");
        read_chunk_body(stream, chunks.back());
    } while (chunks.back().size == stream.capacity && comes_next(in, chunk_marker));
    if (chunks.size() > 1) {
        stream.used.insert("several-chunks");
    }
    stream.flushed = stream.version >= 3 && comes_next(in, flush_marker);
    if (stream.flushed) {
        stream.used.insert("flushed-indexed");
    }
    expect(in, trailer_for(chunks, in.position(), stream.flushed ? flush_marker : end_marker),
           "the trailer must follow from the chunks");
}

// Streams

void read_parameters(Stream& stream, View header) {
    const unsigned doublings = stream.in.u8();
    stream.window = stream.in.u32();
    const std::uint32_t check = stream.in.u32();
    must(check == hash(header.first(10), 0), "the stream header's check must hold");
    must(doublings <= 4, "the capacity is reserved", Fault::newer_format);
    must(stream.window <= 0x80000000, "the window is reserved", Fault::newer_format);
    stream.capacity = chunk_capacity << doublings;
    stream.earlier = OwnBytes(stream.window);
    if (doublings > 0) {
        stream.used.insert("large-chunks");
    }
}

void read_stream(Stream& stream) {
    Reader& in = stream.in;
    const View header = in.rest();
    expect(in, magic, "a stream must start with the magic");
    const unsigned descriptor = in.u8();
    stream.version = descriptor / 16;
    must(stream.version >= 1 && stream.version <= newest_version, "the version is unknown",
         Fault::newer_format);
    stream.used.insert(std::array{"version-1", "version-2", "version-3"}.at(stream.version - 1));
    const unsigned flags = descriptor % 16;
    must(stream.version < 3 ? flags <= indexed + single_tree
                            : flags == 0 || flags == indexed || flags == flushed,
         "the flags are reserved", Fault::newer_format);
    if (flags == flushed) {
        stream.used.insert("flushed-short");
        stream.flushed = true;
    }
    if (stream.version >= 3 && flags == indexed) {
        read_parameters(stream, header);
    }

    std::optional<std::uint64_t> total;
    if ((descriptor & single_tree) != 0) {
        stream.used.insert("single-tree");
        total = in.varint();
        stream.tree = read_tree(in, stream.used);
    }
    if ((descriptor & indexed) != 0) {
        read_indexed(stream);
    } else {
        read_short(stream);
    }
    must(!total || total == stream.content.size(), "the header's total must be the stream's size");
}

} // namespace

// Files

Bytes decode(View file, Features& used) {
    Reader in(file, Fault::truncated);
    must(!in.at_end(), "a file must not be empty", Fault::empty_input);
    must(comes_next(in, magic), "a file must start with the magic", Fault::not_huff);
    Bytes content;
    while (true) {
        Stream stream{Reader(in.rest(), Fault::truncated), used};
        read_stream(stream);
        in.bytes(stream.in.position());
        content.insert(content.end(), stream.content.begin(), stream.content.end());

        while (!in.at_end() && in.rest().front() == 0) {
            used.insert("zero-padding");
            in.u8();
        }
        if (in.at_end()) {
            must(!stream.flushed, "another stream must follow a flush", Fault::truncated);
            return content;
        }
        must(comes_next(in, magic), "only zeros or a stream may follow", Fault::trailing_data);
        used.insert("several-streams");
    }
}

Bytes decode(View file) {
    Features ignored;
    return decode(file, ignored);
}

} // namespace huff::reference
