// An encoder that holds on to its output until that has been passed on.
#pragma once

#include "interpreter.hpp"

#include <vector>

namespace huff::python {

class HeldEncoder final : private Sink {
public:
    explicit HeldEncoder(const Options& options) : encoder_(*this, options) {}

    /// Calls `step` with the encoder, and without the GIL.
    template <class Step>
    void run(Step step) {
        without_gil([&] { step(encoder_); });
    }

    [[nodiscard]] std::span<const std::byte> output() const {
        return std::span(output_).subspan(passed_on_);
    }

    /// Forgets the first `size` bytes of output().
    void pass_on(std::size_t size) {
        passed_on_ += size;
        if (passed_on_ == output_.size()) {
            output_.clear();
            passed_on_ = 0;
        }
    }

private:
    void write(std::span<const std::byte> bytes) override {
        output_.insert(output_.end(), bytes.begin(), bytes.end());
    }

    std::vector<std::byte> output_;
    std::size_t passed_on_ = 0;
    Encoder encoder_;
};

} // namespace huff::python
