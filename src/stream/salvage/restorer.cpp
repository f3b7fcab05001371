// What the finder could read may fail when it is read again here, and is then lost like the rest.
#include "stream/salvage/restorer.hpp"

#include "stream/read/directory.hpp"
#include "stream/read/scanner.hpp"
#include "stream/read/stream_reader.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

using Kind = Find::Kind;

/// The stream's original length, if its end or its last chunk tells it.
std::optional<uint64_t> known_total(const FoundStream& stream) {
    for (auto find = stream.rbegin(); find != stream.rend(); ++find) {
        // An end record gives the total, and has size 0. A chunk gives it only if it must be the
        // last, because it does not fill any capacity that a stream can have.
        const bool is_last = (*find)->size < chunk_size || !std::has_single_bit((*find)->size);
        if ((*find)->kind != Kind::stream_header && is_last) {
            return (*find)->end_position();
        }
    }
    return std::nullopt;
}

} // namespace

Restorer::Restorer(SeekableSource& in, Sink& out, uint64_t max_output, size_t largest_chunk,
                   SalvageReport& report)
    : input_(in), trees_(in), out_(out), max_output_(max_output), report_(report),
      largest_chunk_(largest_chunk), chunks_to_fill_(in.size() / ChunkHeader::marked_size + 1),
      assembler_(input_, [this](uint64_t position, uint32_t own_checksum) {
          return open_cited(position, own_checksum);
      }) {}

void Restorer::restore(FoundStream stream) {
    const Find& first = *stream.front();
    note_unexplained_before(first.start - std::min(first.start, first.stream_offset));
    explained_ = stream.back()->end;
    const std::optional<uint64_t> total = known_total(stream);
    if (total && !stream.back()->ends_stream()) {
        explained_ += end_record_size(*total); // It is there, but damaged.
    }
    const uint64_t written = first.kind == Kind::sound_streams
                                 ? write_sound_streams(first)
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
    std::erase_if(stream, [](const Find* find) { return find->kind != Kind::good_chunk; });
    std::ranges::stable_sort(stream, {}, &Find::position);
    good_chunks_ = std::move(stream);
    stream_position_ = report_.output_bytes;
    uint64_t position = 0;
    for (const Find* find : good_chunks_) {
        if (find->position < position) {
            continue; // It is a second copy.
        }
        fill(find->position - position);
        Bytes original;
        std::vector<Range> missing;
        succeeds([&] {
            assembler_.load(open(*find));
            original = assembler_.what_is_left(missing);
        });
        if (original.size() == find->size) {
            for (const Range& range : missing) {
                note_loss({report_.output_bytes + range.offset, range.length});
            }
            write(original);
        } else {
            fill(find->size);
        }
        position = find->end_position();
    }
    return position;
}

Chunk Restorer::open(const Find& find) {
    input_.seek(find.start);
    Chunk chunk = found_chunk(take_chunk_header(find.marked, input_), trees_.at(find.tree_offset));
    chunk.position += stream_position_;
    return chunk;
}

Chunk Restorer::open_cited(uint64_t position, uint32_t own_checksum) {
    position -= stream_position_;
    for (auto find = std::ranges::lower_bound(good_chunks_, position, {}, &Find::position);
         find != good_chunks_.end() && (*find)->position == position; ++find) {
        if ((*find)->own_checksum == own_checksum) {
            return open(**find);
        }
    }
    fail_damaged("a cited chunk is lost");
}

uint64_t Restorer::write_sound_streams(const Find& streams) {
    input_.seek(streams.start);
    Scanner scanner(input_);
    uint64_t position = 0;
    while (position < streams.position) {
        std::optional<Bytes> original;
        succeeds([&] {
            if (const std::optional<Chunk> chunk = scanner.next()) {
                assembler_.load(*chunk);
                original = assembler_.bytes(0, chunk->header.size);
            }
        });
        if (!original) {
            break;
        }
        write(*original);
        position += original->size();
    }
    return position;
}

void Restorer::write(Bytes bytes) {
    write_within_limit(bytes, out_, report_.output_bytes, max_output_);
}

void Restorer::fill(uint64_t size) {
    const uint64_t chunks = (size + largest_chunk_ - 1) / largest_chunk_;
    if (chunks > chunks_to_fill_) { // More than an input of this size could have held.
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
