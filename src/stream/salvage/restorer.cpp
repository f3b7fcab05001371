// Chunks are read a second time here. A failing disk may refuse what it gave to the finder, so even
// a good chunk can still be lost.
#include "stream/salvage/restorer.hpp"

#include "stream/read/directory.hpp"
#include "stream/read/output.hpp"
#include "stream/read/scanner.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

using Kind = Finding::Kind;

/// The stream's original length, if its end or its last chunk tells it.
std::optional<uint64_t> known_total(const FoundStream& stream) {
    for (auto finding = stream.rbegin(); finding != stream.rend(); ++finding) {
        // Every chunk but the last holds chunk_size times a power of two. So a chunk of any other
        // size ends the stream. The same test accepts a stream's end, whose size is 0.
        const bool is_last =
            (*finding)->size < chunk_size || !std::has_single_bit((*finding)->size);
        if ((*finding)->kind != Kind::stream_header && is_last) {
            return (*finding)->end_position();
        }
    }
    return std::nullopt;
}

} // namespace

Restorer::Restorer(SeekableSource& in, Sink& out, uint64_t max_output, size_t largest_chunk,
                   SalvageReport& report, ChunkMap* map)
    : input_(in), trees_(in), out_(out), max_output_(max_output), report_(report), map_(map),
      largest_chunk_(largest_chunk), chunks_to_fill_(in.size() / ChunkHeader::marked_size + 1),
      assembler_(input_, [this](uint64_t position, uint32_t own_checksum) {
          return open_cited(position, own_checksum);
      }) {}

void Restorer::restore(FoundStream stream) {
    const Finding& first = *stream.front();
    note_unexplained_before(first.start - std::min(first.start, first.stream_offset));
    explained_ = stream.back()->end;
    const std::optional<uint64_t> total = known_total(stream);
    if (total && !stream.back()->ends_stream()) {
        // The bytes after the last chunk are its damaged trailer, and not a lost stream.
        explained_ += trailer_size(*total);
    }
    const uint64_t written = first.kind == Kind::intact_streams
                                 ? write_intact_streams(first)
                                 : write_good_chunks(std::move(stream));
    if (total) {
        fill(*total - std::min(*total, written));
    } else {
        note_unknown_gap();
    }
}

void Restorer::note_unexplained_before(uint64_t offset) {
    if (offset > explained_ && start_of_zeros(input_, offset) > explained_) {
        note_unknown_gap();
    }
}

uint64_t Restorer::write_good_chunks(FoundStream stream) {
    std::erase_if(stream, [](const Finding* finding) { return finding->kind != Kind::good_chunk; });
    std::ranges::stable_sort(stream, {}, &Finding::position);
    good_chunks_ = std::move(stream);
    stream_position_ = report_.output_bytes;
    uint64_t position = 0;
    for (const Finding* finding : good_chunks_) {
        if (finding->position < position) {
            continue; // The input holds this chunk twice.
        }
        fill(finding->position - position);
        ChunkMap::Found found{};
        Bytes original;
        std::vector<Range> missing;
        succeeds([&] {
            found = open(*finding);
            assembler_.load(found.chunk);
            original = assembler_.what_is_left(missing);
        });
        if (original.size() == finding->size) {
            for (const Range& range : missing) {
                note_loss({report_.output_bytes + range.offset, range.length});
            }
            write_chunk(found, original);
        } else {
            fill(finding->size);
        }
        position = finding->end_position();
    }
    return position;
}

ChunkMap::Found Restorer::open(const Finding& finding) {
    input_.seek(finding.start);
    Chunk chunk =
        found_chunk(take_chunk_header(finding.marked, input_), trees_.at(finding.tree_offset));
    chunk.position += stream_position_;
    ChunkMap::Found found{std::move(chunk), input_.position()};
    if (map_ != nullptr) {
        map_->add_source(found, finding.own_checksum);
    }
    return found;
}

Chunk Restorer::open_cited(uint64_t position, uint32_t own_checksum) {
    position -= stream_position_;
    for (auto finding = std::ranges::lower_bound(good_chunks_, position, {}, &Finding::position);
         finding != good_chunks_.end() && (*finding)->position == position; ++finding) {
        if ((*finding)->own_checksum == own_checksum) {
            return open(**finding).chunk;
        }
    }
    fail_damaged("a cited chunk is lost");
}

uint64_t Restorer::write_intact_streams(const Finding& streams) {
    input_.seek(streams.start);
    Scanner scanner(input_);
    uint64_t position = 0;
    while (position < streams.position) {
        ChunkMap::Found found{};
        std::optional<Bytes> original;
        succeeds([&] {
            if (const std::optional<Chunk> chunk = scanner.next()) {
                found = {*chunk, input_.position()};
                assembler_.load(*chunk);
                original = assembler_.bytes(0, chunk->header.size);
            }
        });
        if (!original) {
            break;
        }
        write_chunk(found, *original);
        position += original->size();
    }
    return position;
}

void Restorer::write_chunk(const ChunkMap::Found& found, Bytes original) {
    if (map_ != nullptr && !original.empty()) {
        map_->add_written(found, report_.output_bytes);
    }
    write(original);
}

void Restorer::write(Bytes bytes) {
    write_within_limit(bytes, out_, report_.output_bytes, max_output_);
}

void Restorer::fill(uint64_t size) {
    const uint64_t chunks = (size + largest_chunk_ - 1) / largest_chunk_;
    if (chunks > chunks_to_fill_) {
        return note_unknown_gap();
    }
    chunks_to_fill_ -= chunks;
    note_loss({report_.output_bytes, size});
    while (size > 0) {
        const auto step = static_cast<size_t>(std::min<uint64_t>(size, chunk_size));
        zeros_.resize(std::max(zeros_.size(), step));
        write({zeros_.data(), step});
        size -= step;
    }
}

void Restorer::note_loss(Range range) {
    std::vector<Range>& lost = report_.lost;
    if (!lost.empty() && end_of(lost.back()) == range.offset) {
        lost.back().length += range.length;
    } else if (range.length > 0) {
        lost.push_back(range);
    }
}

void Restorer::note_unknown_gap() {
    if (report_.unknown_gaps.empty() || report_.unknown_gaps.back() != report_.output_bytes) {
        report_.unknown_gaps.push_back(report_.output_bytes);
    }
}

} // namespace huff::detail
