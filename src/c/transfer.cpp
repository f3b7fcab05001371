#include "c/transfer.hpp"

#include "stream/framing/headers.hpp"

#include <vector>

namespace huff::c {
namespace {

/// Moves as many bytes as fit, and shrinks both spans by them.
void pour(std::span<const std::byte>& from, std::span<std::byte>& to) {
    const std::size_t size = MemorySource(from).read(to);
    from = from.subspan(size);
    to = to.subspan(size);
}

class Compression final : public Transfer, private Sink {
public:
    explicit Compression(Context& context) : encoder_(*this, context) {}

    bool advance(Buffers& buffers) override {
        if (!pour_overflow(buffers)) {
            return false;
        }
        // Input is taken a chunk at a time, and only while the output fits. So overflow_ holds at
        // most what one call of the encoder writes.
        while (!buffers.in.empty() && overflow_.empty()) {
            const auto piece = detail::piece_at(buffers.in, 0, detail::chunk_size);
            encoder_.write(piece);
            buffers.in = buffers.in.subspan(piece.size());
        }
        if (buffers.last && overflow_.empty() && !finished_) {
            encoder_.finish();
            finished_ = true;
        }
        return finished_ && overflow_.empty();
    }

    bool flush(Buffers& buffers) override {
        if (!pour_overflow(buffers)) {
            return false;
        }
        encoder_.flush();
        return overflow_.empty();
    }

private:
    /// Begins a call. Returns whether all earlier output has now been handed over.
    bool pour_overflow(Buffers& buffers) {
        buffers_ = &buffers;
        std::span<const std::byte> waiting = std::span(overflow_).subspan(poured_);
        pour(waiting, buffers.out);
        poured_ = overflow_.size() - waiting.size();
        if (!waiting.empty()) {
            return false;
        }
        overflow_.clear();
        poured_ = 0;
        return true;
    }

    void write(std::span<const std::byte> bytes) override {
        pour(bytes, buffers_->out);
        overflow_.insert(overflow_.end(), bytes.begin(), bytes.end());
    }

    Encoder encoder_;
    Buffers* buffers_ = nullptr;
    std::vector<std::byte> overflow_; // Output for which the caller had no room.
    std::size_t poured_ = 0;          // How much of that has been handed over since.
    bool finished_ = false;
};

class Decompression final : public Transfer, private Source {
public:
    explicit Decompression(Context& context) : decoder_(*this, context) {}

    bool advance(Buffers& buffers) override {
        buffers_ = &buffers;
        // Reading goes on when `out` is full, since the end may be all that is left.
        while (const std::size_t size = decoder_.read_available(buffers.out)) {
            buffers.out = buffers.out.subspan(size);
        }
        return decoder_.finished();
    }

private:
    std::size_t read(std::span<std::byte> buffer) override {
        const std::size_t room = buffer.size();
        pour(buffers_->in, buffer);
        return room - buffer.size();
    }

    bool readable_within(std::chrono::milliseconds /*timeout*/) override {
        return !buffers_->in.empty() || buffers_->last;
    }

    Decoder decoder_;
    Buffers* buffers_ = nullptr;
};

} // namespace

std::unique_ptr<Transfer> start_transfer(Direction direction, Context& context) {
    if (direction == Direction::compress) {
        return std::make_unique<Compression>(context);
    }
    return std::make_unique<Decompression>(context);
}

} // namespace huff::c
