#include "block/planner/planner.hpp"

#include "block/planner/sample.hpp"

namespace huff::detail {

void Planner::write_sequence(Bytes data, KindSet allowed, const Request& request, ByteWriter& out) {
    SequenceWriter sequence(data, request.effort, out, coder_);
    const auto stretch = [&](size_t start, size_t end) {
        return Stretch{request, data.subspan(start, end - start), start, inner(), scratch_};
    };
    Transform* holder = nullptr; // Of the region that starts at `start`; null if it is plain.
    size_t start = 0;
    const auto write_region = [&](size_t end) {
        holder != nullptr ? holder->write(stretch(start, end), sequence)
                          : sequence.write_plain(data.subspan(start, end - start));
        start = end;
    };

    const size_t step = std::max(window_size, request.effort.splitting.segment_size);
    for (size_t offset = 0; offset < data.size() && !allowed.empty();) {
        const Stretch window = stretch(offset, offset + window_at(data, offset, step).size());
        Transform* winner = nullptr;
        std::optional<Bid> bid;
        for (Transform* const transform : transforms_) {
            if (!bid && allowed.contains(transform->kind())) {
                bid = transform->bid(window, transform == holder ? offset - start : 0);
                winner = bid ? transform : nullptr;
            }
        }
        const bool extends = winner == holder && (!bid || bid->extends_region);
        if (!extends) {
            write_region(offset);
            holder = winner;
        }
        if (winner != nullptr) {
            winner->accept(extends);
        }
        offset += window.bytes.size();
    }
    write_region(data.size());
    sequence.finish();
}

Planner& Planner::inner() {
    if (!inner_) {
        inner_ = std::make_unique<Planner>(coder_);
    }
    return *inner_;
}

} // namespace huff::detail
