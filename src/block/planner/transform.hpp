// What the planner asks of a transform: a way to rearrange bytes into sequences that trees code
// better. To add one, implement this class and list it in planner.hpp.
#pragma once

#include "block/sequence_writer.hpp"

#include <optional>

namespace huff::detail {

class Planner;

/// What the caller of the library asked for.
struct Request {
    const Effort& effort;
    unsigned stride; ///< As in Options.
};

/// Part of the bytes that one sequence stands for: a window, or a region of whole windows.
struct Stretch {
    const Request& request;
    Bytes bytes;
    size_t offset;  ///< In the sequence.
    Planner& inner; ///< Writes the sequences inside a block.
    Buffer<>& scratch;
};

struct Bid {
    /// Whether the window can share a block with the region before it.
    bool extends_region;
};

class Transform {
public:
    [[nodiscard]] virtual BlockKind kind() const = 0;

    /// Plans `window`, and bids for it if that gains enough. `region_size` counts the bytes just
    /// before it that this transform has won and not yet written.
    virtual std::optional<Bid> bid(const Stretch& window, size_t region_size) = 0;

    /// The last bid has won. Its window starts a new region, unless `extends` is set.
    virtual void accept(bool extends) = 0;

    /// Writes the windows that were accepted together.
    virtual void write(const Stretch& region, SequenceWriter& to) = 0;

protected:
    ~Transform() = default;
};

} // namespace huff::detail
