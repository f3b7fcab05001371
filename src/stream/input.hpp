// One way to read from memory, a Source or a SeekableSource, copying as little as each allows.
#pragma once

#include "base/buffer.hpp"

#include <huff/io.hpp>

#include <functional>
#include <optional>

namespace huff::detail {

/// Thrown by an Input when it needs more bytes and its gate says not to read now. Nothing was
/// consumed, so the call can be made again.
struct Stalled {};

class Input {
public:
    explicit Input(Bytes memory) : memory_(memory), ahead_(memory), ended_(true) {}
    explicit Input(Source& source) : source_(&source) {}
    explicit Input(SeekableSource& source) : seekable_(&source), size_(source.size()) {}

    /// Asked before each read of a Source, and says whether to go ahead.
    using Gate = std::function<bool(Source&)>;
    void set_gate(Gate gate) { gate_ = std::move(gate); }

    /// From now on, no byte is read from the source before it is asked for.
    void read_exactly() { reads_ahead_ = false; }

    [[nodiscard]] uint64_t position() const { return position_; }

    /// Whether more bytes are known to follow, without reading.
    [[nodiscard]] bool has_more() const { return !ahead_.empty() || position_ < size_; }

    /// The next `size` bytes or more, or all that are left. Valid until the next call.
    Bytes peek(size_t size);

    /// Moves past the next `size` bytes, or all that are left, and returns them. They stay valid
    /// as long as `space` is left alone.
    Bytes take(size_t size, Buffer<>& space);

    /// The same, but returns nothing in place of throwing Stalled. The bytes so far wait in
    /// `space`, so the next call must be this one again, with `size` the same and `space` intact.
    std::optional<Bytes> try_take(size_t size, Buffer<>& space);

    /// The same, into memory of the caller's, whose size is the number of bytes to take.
    std::optional<Bytes> try_take(MutableBytes space) { return take_into(space.size(), space); }

    /// False if the input ends first.
    bool skip(uint64_t size);

    [[nodiscard]] bool is_in_memory() const { return source_ == nullptr && seekable_ == nullptr; }

    /// Whether reread() works. A Source is asked the first time.
    bool can_reread();
    /// Fills `buffer` from any position(), as far as there are bytes, and returns their number.
    /// Any thread may call it at any time.
    [[nodiscard]] size_t reread(uint64_t position, MutableBytes buffer) const;

    /// Only for a SeekableSource.
    void seek(uint64_t position);

private:
    /// Reads from `offset` until `buffer` has `wanted` bytes, the input ends or the gate shuts.
    size_t read(uint64_t offset, MutableBytes buffer, size_t wanted);

    /// `space` may be longer than `size`, and is unused if the input is in memory.
    std::optional<Bytes> take_into(size_t size, MutableBytes space);

    Bytes memory_;
    Source* source_ = nullptr;
    SeekableSource* seekable_ = nullptr;
    uint64_t size_ = 0; // Only of a SeekableSource.
    Gate gate_;
    Buffer<> buffer_;
    Bytes ahead_; // Read, but not yet consumed.
    uint64_t position_ = 0;
    bool asked_for_origin_ = false;
    std::optional<uint64_t> origin_; // Where the Source was at first, if it can go back there.
    bool reads_ahead_ = true;
    bool ended_ = false; // A terminal would go on after the end, so it is asked only once.
};

} // namespace huff::detail
