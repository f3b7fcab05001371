// A decoder that is given its input, and stops where that ends for now.
//
// The library's threads therefore never call Python, and an exception of the user's file never
// passes through the decoder, which could not go on after it.
#pragma once

#include "interpreter.hpp"

#include <deque>

namespace huff::python {

class FedDecoder final : private Source {
public:
    explicit FedDecoder(const Options& options) : decoder_(*this, options) {}

    /// Adds an object of the type bytes to the input.
    void feed(Object bytes);
    /// Says that no more input will come.
    void end_input() { has_input_ended_ = true; }

    /// Fills the front of `out`. Returns 0 if it needs more input, or has finished.
    std::size_t decode(std::span<std::byte> out);

    [[nodiscard]] bool finished() const { return decoder_.finished(); }
    [[nodiscard]] Object unused_input() const;

private:
    std::size_t read(std::span<std::byte> buffer) override;
    bool readable_within(std::chrono::milliseconds timeout) override;

    std::deque<Object> input_;
    // read() runs without the GIL, so it only counts what it has used, and decode() frees that.
    std::size_t used_objects_ = 0;
    std::size_t used_bytes_ = 0; // Of the first object that is not used up.
    bool has_input_ended_ = false;
    Decoder decoder_;
};

} // namespace huff::python
