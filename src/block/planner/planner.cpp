#include "block/planner/planner.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// While the holder of a region does as well as before, the others bid for one window in so many.
constexpr size_t windows_per_contest = 8;

/// About what the trees of a block take.
constexpr size_t trees_size = 128;

/// A bid, and who made it. A null transform stands for plain blocks.
struct Offer {
    Transform* transform = nullptr;
    Bid bid{.cost = 0, .extends_region = true};
};

bool is_cheaper(const Offer& a, const Offer& b) {
    return a.bid.cost < b.bid.cost;
}

} // namespace

/// The bidding for the windows of one sequence.
class Planner::Contest {
public:
    Contest(Planner& planner, Bytes data, KindSet wanted, KindSet allowed, const Request& request,
            SequenceWriter& to)
        : planner_(planner), data_(data), wanted_(wanted), allowed_(allowed), request_(request),
          to_(to) {}

    void run() {
        for (size_t offset = 0; offset < data_.size();) {
            Window window(request_, data_, offset);
            const auto [winner, bid] = choose(window);
            const bool extends = winner == holder_ && bid.extends_region;
            if (!extends) {
                write(holder_, Transform::Plan::accepted, region_start_, offset, request_, to_);
                region_start_ = offset;
            }
            if (winner != nullptr) {
                winner->accept(extends);
            }
            holder_ = winner;
            holder_cost_ = settled_ ? holder_cost_ : bid.cost;
            offset += window.bytes.size();
        }
        write(holder_, Transform::Plan::accepted, region_start_, data_.size(), request_, to_);
    }

private:
    using Offers = std::span<Offer>;

    Offer choose(Window& window) {
        std::array<Offer, std::tuple_size_v<decltype(planner_.transforms_)> + 1> space;
        const Offers offers = collect_offers(window, space);
        if (offers.size() <= 1 && (offers.empty() || settled_)) {
            return offers.empty() ? Offer{} : offers[0];
        }
        if (request_.stride > 1 && !offers.empty()) { // The caller has asked for records.
            return *std::ranges::min_element(offers, is_cheaper);
        }
        // A transform takes time, so plain blocks get a head start.
        const Bits plain = window.plain_cost();
        space[offers.size()].bid.cost = plain - (plain >> request_.effort.prices.min_saving_shift);
        const Offers close = keep_close(window, {space.data(), offers.size() + 1});
        const bool trusted =
            close[0].transform == holder_ && holder_ != nullptr && !request_.effort.tries_all;
        return close.size() == 1 || trusted ? close[0] : best_in_trial(window, close);
    }

    Offers collect_offers(Window& window, Offers space) {
        size_t count = 0;
        std::optional<Bits> lowest;
        const auto ask = [&](Transform* transform, size_t region_size) {
            if (const std::optional<Bid> bid =
                    transform->bid(window, {region_size, lowest, settled_})) {
                space[count++] = {transform, *bid};
                if (bid->sets_bar) {
                    lowest = std::min(lowest.value_or(bid->cost), bid->cost);
                }
            }
        };
        settled_ = false;
        if (holder_ != nullptr) {
            ask(holder_, window.offset - region_start_);
            const Bits expected = window.scaled(holder_cost_, window_size);
            settled_ = count > 0 && std::abs(space[0].bid.cost - expected) <= expected / 4 &&
                       ++settled_windows_ % windows_per_contest != 0 && !request_.effort.tries_all;
        }
        for (Transform* const transform : planner_.transforms_) {
            if (transform != holder_ && wanted_.contains(transform->kind())) {
                ask(transform, 0);
            }
        }
        return space.first(count);
    }

    /// Sorts the offers, and drops those that are surely not the best.
    [[nodiscard]] Offers keep_close(const Window& window, Offers offers) const {
        for (auto next = offers.begin(); next != offers.end(); ++next) {
            // Ties keep their order, as the output must not depend on the library's sort.
            std::rotate(std::upper_bound(offers.begin(), next, *next, is_cheaper), next, next + 1);
        }
        const Offer best = offers[0];
        const bool tries_all = request_.effort.tries_all;
        // Estimates see neither the runs inside other transforms nor how blocks will be split.
        const Bits doubt = tries_all
                               ? best.bid.cost
                               : std::max<Bits>(best.bid.cost / 6, std::ssize(window.bytes) / 3);
        const auto far = [&](const Offer& offer) {
            const bool with_plain = best.transform == nullptr || offer.transform == nullptr;
            const bool reliable = !best.bid.rough && !offer.bid.rough &&
                                  (with_plain || !is_sparse(best.bid.cost, window));
            return offer.bid.cost > best.bid.cost + doubt || (reliable && !tries_all);
        };
        return {offers.begin(), std::remove_if(offers.begin() + 1, offers.end(), far)};
    }

    Offer best_in_trial(const Window& window, Offers offers) {
        // A deep search inside a block hardly changes which block is best.
        Effort quick = request_.effort;
        quick.tries_all = false;
        quick.matches = effort_of(Level::normal).matches;
        Offer best;
        size_t best_size = SIZE_MAX;
        for (const Offer& offer : offers) {
            ByteWriter out(planner_.trial_.get(window.bytes.size()));
            SequenceWriter sequence(window.bytes, quick, out, planner_.coder_);
            write(offer.transform, Transform::Plan::offered, window.offset,
                  window.offset + window.bytes.size(), {quick, request_.stride}, sequence);
            sequence.finish();
            size_t size = out.size() + (out.overflowed() && offer.transform != nullptr ? 1 : 0);
            if (offer.transform == nullptr) {
                size -= size >> request_.effort.prices.min_saving_shift;
            } else if (offer.transform == holder_ && offer.bid.extends_region &&
                       !out.overflowed()) {
                // Carrying on saves the trees that a trial has to pay for.
                size -= std::min(size / 128, trees_size);
            }
            // On a near tie, the lower bid stands.
            if (size + (request_.effort.tries_all ? 0 : size / 256) < best_size) {
                best = offer;
                best_size = size;
            }
        }
        return best;
    }

    void write(Transform* transform, Transform::Plan plan, size_t start, size_t end,
               const Request& request, SequenceWriter& to) {
        const Bytes bytes = data_.subspan(start, end - start);
        if (transform == nullptr) {
            return to.write_plain(bytes);
        }
        if (!planner_.inner_) {
            planner_.inner_ = std::make_unique<Planner>(planner_.coder_);
        }
        transform->write({request, data_, start, bytes, to, planner_.scratch_, *planner_.inner_,
                          allowed_ & facts_of(transform->kind()).may_hold},
                         plan);
    }

    Planner& planner_;
    Bytes data_;
    KindSet wanted_;
    KindSet allowed_;
    const Request& request_;
    SequenceWriter& to_;

    Transform* holder_ = nullptr; // It has won the windows from region_start_ on.
    size_t region_start_ = 0;
    Bits holder_cost_ = 0; // Its bid when the others last bid too.
    bool settled_ = false;
    size_t settled_windows_ = 0;
};

void Planner::write_sequence(Bytes data, KindSet wanted, KindSet allowed, const Request& request,
                             ByteWriter& out) {
    SequenceWriter sequence(data, request.effort, out, coder_);
    if ((wanted & allowed).empty()) {
        sequence.write_plain(data);
    } else {
        Contest(*this, data, wanted & allowed, allowed, request, sequence).run();
    }
    sequence.finish();
}

void Region::write_inner(Bytes data, KindSet wanted, ByteWriter& out) const {
    if (request.effort.nests_matches) {
        wanted.set(BlockKind::matches, true);
    }
    inner.write_sequence(data, wanted, inside, {request.effort, 0, true}, out);
}

} // namespace huff::detail
