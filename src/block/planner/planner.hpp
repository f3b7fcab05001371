// Turns bytes into a sequence of blocks.
//
// The bytes are cut into windows, and the transforms bid for each. Neighbouring windows that one
// transform wins form a region, which it writes as a block; the sequences inside that block go
// through the next planner down. What no transform wins is coded as it is.
#pragma once

#include "block/planner/plane_transform.hpp"
#include "block/planner/run_transform.hpp"

#include <memory>

namespace huff::detail {

/// Holds scratch memory only, so one object serves any number of sequences.
class Planner {
public:
    explicit Planner(PlainCoder& coder) : coder_(coder) {}

    /// Writes `data` as one sequence, with those of the `allowed` transforms that pay.
    void write_sequence(Bytes data, KindSet allowed, const Request& request, ByteWriter& out);

    [[nodiscard]] PlainCoder& coder() const { return coder_; }

private:
    Planner& inner();

    PlainCoder& coder_;
    PlaneTransform planes_;
    RunTransform runs_;
    /// In the order in which they bid.
    std::array<Transform*, 2> transforms_{&planes_, &runs_};
    Buffer<> scratch_;
    std::unique_ptr<Planner> inner_;
};

} // namespace huff::detail
