// Where streamed bytes come from and go to.
//
// To report a failure, throw: the exception reaches the caller of the library unchanged.
// With several threads, calls may come from any of them. One object never gets two calls at
// once, except for reread_at(), but a Source may be read while a Sink is written.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace huff {

class Source {
public:
    virtual ~Source() = default;

    /// Fills the front of `buffer` and returns how much: any amount, but 0 only at the end.
    virtual std::size_t read(std::span<std::byte> buffer) = 0;

    /// Waits up to `timeout`, and tells whether read() would now return at once, as poll() does.
    /// Override it if the input can stall. Otherwise, with several threads, an error or a
    /// Decoder's finished data may have to wait for a read() that is under way.
    virtual bool readable_within(std::chrono::milliseconds /*timeout*/) { return true; }

    /// Override these two if bytes can be read out of order, as from a file. The window of far
    /// copies then takes memory and time only for the chunks that are copied from.
    ///
    /// The first tells where the next read() starts, or nothing if there is no way back.
    virtual std::optional<std::uint64_t> reread_position() { return std::nullopt; }
    /// Like read(), from an earlier or a later position. It may be called during any other call,
    /// and itself.
    virtual std::size_t reread_at(std::uint64_t /*position*/, std::span<std::byte> /*buffer*/) {
        return 0;
    }
};

class SeekableSource {
public:
    virtual ~SeekableSource() = default;

    virtual std::uint64_t size() = 0;

    /// Like Source::read, from `offset`.
    virtual std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) = 0;
};

class Sink {
public:
    virtual ~Sink() = default;

    /// Takes all of `bytes`.
    virtual void write(std::span<const std::byte> bytes) = 0;
};

/// Bytes in memory, read in order or by offset. They must outlive this object.
class MemorySource final : public Source, public SeekableSource {
public:
    explicit MemorySource(std::span<const std::byte> bytes) : bytes_(bytes) {}

    std::size_t read(std::span<std::byte> buffer) override;
    std::uint64_t size() override { return bytes_.size(); }
    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override;

    std::optional<std::uint64_t> reread_position() override { return position_; }
    std::size_t reread_at(std::uint64_t position, std::span<std::byte> buffer) override {
        return read_at(position, buffer);
    }

private:
    std::span<const std::byte> bytes_;
    std::size_t position_ = 0;
};

} // namespace huff
