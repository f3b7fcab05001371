// What the planner asks of a transform: a way to rearrange bytes into sequences that trees code
// better. To add one, implement this class and list it in planner.hpp.
#pragma once

#include "block/planner/window.hpp"
#include "block/sequence_writer.hpp"

#include <optional>

namespace huff::detail {

class Planner;

/// Whole windows that one transform writes together.
struct Region {
    const Request& request;
    Bytes sequence; ///< All the bytes that the sequence stands for.
    size_t offset;
    Bytes bytes;
    SequenceWriter& to;
    Buffer<>& scratch;
    Planner& inner;
    KindSet inside; ///< The transforms that the block's own sequences may hold.

    /// Writes one of the block's own sequences, with those of the `wanted` transforms that pay,
    /// and with matches at a level that nests them.
    void write_inner(Bytes data, KindSet wanted, ByteWriter& out) const;
};

/// The state of the bidding when a transform is asked.
struct Bidding {
    /// The bytes just before the window that this transform has won and not yet written.
    size_t region_size;
    /// The lowest bid so far, if any. The holder of the region bids first.
    std::optional<Bits> to_beat;
    /// Whether the holder of the region does as well here as before. Only a transform that
    /// depends on more than the window's character need look further.
    bool settled;
};

struct Bid {
    /// An estimate for the whole window.
    Bits cost;
    /// Whether the window can share a block with the region before it.
    bool extends_region;
    /// Whether the estimate is too rough to compare with that of plain blocks when they are close.
    bool rough = false;
    /// Whether later bidders must beat the estimate to be worth their time.
    bool sets_bar = true;
};

class Transform {
public:
    enum class Plan {
        offered,  ///< That of the last bid, for a trial.
        accepted, ///< That of the region.
    };

    [[nodiscard]] virtual BlockKind kind() const = 0;

    /// Plans the window, and bids for it if that may gain something. A transform sees every window
    /// of a sequence, in order.
    virtual std::optional<Bid> bid(Window& window, const Bidding& bidding) = 0;

    /// The last bid has won. Its window starts a new region, unless it `extends` the last.
    virtual void accept(bool extends) = 0;

    virtual void write(const Region& region, Plan plan) = 0;

protected:
    ~Transform() = default;
};

} // namespace huff::detail
