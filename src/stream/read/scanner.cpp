#include "stream/read/scanner.hpp"

#include "stream/read/foreign.hpp"

#include <algorithm>
#include <string>

namespace huff::detail {
namespace {

enum class Agreement { whole, cut, differs };

/// Compares the input with `expected`, and waits for no byte after the first that differs.
Agreement compare(Input& input, Bytes expected) {
    for (size_t equal = 0; equal < expected.size();) {
        const Bytes found = piece_at(input.peek(equal + 1), 0, expected.size());
        if (found.size() == equal) {
            return Agreement::cut;
        }
        if (!std::ranges::equal(found.subspan(equal),
                                expected.first(found.size()).subspan(equal))) {
            return Agreement::differs;
        }
        equal = found.size();
    }
    return Agreement::whole;
}

Agreement compare(Input& input, uint32_t marker) {
    std::array<uint8_t, sizeof marker> bytes;
    store(bytes.data(), marker);
    return compare(input, bytes);
}

void skip_zeros(Input& input) {
    for (Bytes ahead = input.peek(1); !ahead.empty() && ahead[0] == 0; ahead = input.peek(1)) {
        const auto end = std::ranges::find_if(ahead, [](uint8_t byte) { return byte != 0; });
        input.skip(static_cast<size_t>(end - ahead.begin()));
    }
}

} // namespace

Scanner::Scanner(Input& input, bool stop_at_end) : input_(input), stop_at_end_(stop_at_end) {
    if (stop_at_end) {
        input.read_exactly();
    }
}

std::optional<Chunk> Scanner::next() {
    if (!input_.skip(body_end_ - std::min(body_end_, input_.position()))) {
        fail_truncated();
    }
    if (stream_ && has_chunk_ && at_trailer()) {
        end_stream();
    }
    if (!stream_ && !begin_stream()) {
        return std::nullopt;
    }

    const uint64_t stream_offset = input_.position() - stream_start_;
    const ChunkHeader header = take_chunk_header(stream_->indexed, input_);
    if (stream_->indexed) {
        require(header.position() == end_.total && header.stream_offset == stream_offset,
                "a chunk is out of place");
        check_chunk_fits(header, *stream_);
        end_.add(header);
    } else {
        end_.total = header.size;
    }
    has_chunk_ = true;
    body_end_ = input_.position() + header.body_size();
    original_bytes_ += header.size;
    return Chunk{header, *stream_, original_bytes_ - header.size};
}

bool Scanner::begin_stream() {
    if (streams_ > 0) {
        if (stop_at_end_ && !after_flush_) {
            return false;
        }
        skip_zeros(input_);
    }
    if (input_.peek(1).empty()) {
        if (streams_ == 0) {
            throw Error(ErrorCode::empty_input, "the input is empty, so it is not in huff format");
        }
        if (after_flush_) {
            fail_truncated();
        }
        return false;
    }
    if (const Agreement magic = compare(input_, stream_magic); magic != Agreement::whole) {
        if (magic == Agreement::cut) {
            fail_truncated();
        }
        if (streams_ == 0) {
            // This does not wait for more input: what has come is nearly always enough to name.
            fail_foreign(input_.peek(1));
        }
        throw Error(ErrorCode::trailing_data,
                    "unexpected bytes follow the compressed data, at offset " +
                        std::to_string(input_.position()));
    }
    stream_start_ = input_.position();
    stream_ = take_stream_header(input_);
    has_chunk_ = false;
    end_ = {};
    ++streams_;
    return true;
}

bool Scanner::at_trailer() {
    const bool last_was_full = stream_->indexed && end_.total % stream_->chunk_capacity == 0;
    return !last_was_full || compare(input_, end_marker) == Agreement::whole || at_flush_trailer();
}

bool Scanner::at_flush_trailer() {
    return stream_->has_parameters() && compare(input_, flush_marker) == Agreement::whole;
}

void Scanner::end_stream() {
    if (stream_->indexed) {
        end_.flushed = at_flush_trailer();
        expect(serialize_trailer(end_));
    } else {
        expect(
            ShortEnd(static_cast<size_t>(end_.total), input_.position() - stream_start_).bytes());
    }
    require(!stream_->tree || stream_->total == end_.total,
            "the header's length does not match the chunks");
    after_flush_ = stream_->flushed || end_.flushed;
    stream_.reset();
}

void Scanner::expect(Bytes trailer) {
    require(compare(input_, trailer) != Agreement::differs,
            "the end record does not match the chunks");
    if (!input_.skip(trailer.size())) {
        fail_truncated();
    }
}

void check_framing(SeekableSource& in) {
    Input input(in);
    for (Scanner scanner(input); scanner.next();) {
    }
}

} // namespace huff::detail
