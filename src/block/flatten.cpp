// A beam search from the root down. At each depth it tries a few round numbers of leaves for the
// heaviest bytes still unplaced, judges the rest by their entropy, and keeps the best few trees.
#include "block/flatten.hpp"

#include "base/fixed_log.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

using Cost = std::int64_t; // In bits, with log_fraction_bits after the point.
constexpr Cost one_bit = Cost{1} << log_fraction_bits;

/// How many bytes have each code length.
using Profile = std::array<uint16_t, max_code_length + 1>;

/// By the number of bytes that share a code length: how many forks their groups spare the average
/// symbol, in 256ths. Groups over 16 get less credit, since their lookups take several shuffles.
constexpr auto forks_spared = [] {
    constexpr std::array<unsigned, 9> by_index_bits{0, 256, 512, 768, 1024, 1250, 1460, 1610, 1740};
    std::array<uint16_t, alphabet_size + 1> table{};
    for (unsigned count = 1; count <= alphabet_size; ++count) {
        unsigned sum = 0;
        for (unsigned bits = 0; bits < by_index_bits.size(); ++bits) {
            sum += (count & 1U << bits) * by_index_bits[bits];
        }
        table[count] = static_cast<uint16_t>(sum / count);
    }
    return table;
}();

/// By the same number: how many groups they form.
constexpr auto group_count = [] {
    std::array<uint8_t, alphabet_size + 1> table{};
    for (unsigned count = 0; count <= alphabet_size; ++count) {
        table[count] = static_cast<uint8_t>(std::popcount(count));
    }
    return table;
}();

class BeamSearch {
public:
    BeamSearch(const Tree& tree, unsigned fork_price)
        : weights_(tree.weight.data(), tree.leaf_count), fork_price_(fork_price * one_bit / 256) {
        Cost count_logs = 0;
        weight_of_[0] = entropy_of_[0] = 0;
        for (size_t i = 0; i < weights_.size(); ++i) {
            const auto weight = static_cast<uint32_t>(weights_[i]);
            const Cost sum = weight_of_[i + 1] = weight_of_[i] + weight;
            count_logs += Cost{weight} * fixed_log2(weight);
            entropy_of_[i + 1] = sum * fixed_log2(static_cast<uint32_t>(sum)) - count_logs;
        }
        // Setting up a group and its fork takes as long as a fork for a fiftieth of a slice.
        group_price_ = fork_price_ * weight_of_[weights_.size()] / 50;
    }

    /// Returns `known` unless it finds something cheaper.
    Profile run(const Profile& known) {
        best_ = known;
        best_cost_ = cost_of(known);
        beams_[0].states[0] = {0, 0, static_cast<uint16_t>(weights_.size()), 1, 0, 0};
        beams_[0].size = 1;
        for (size_t depth = 0; depth <= max_code_length && beams_[depth].size > 0; ++depth) {
            beams_[depth + 1].size = 0;
            for (size_t i = 0; i < beams_[depth].size; ++i) {
                expand(depth, i);
            }
        }
        return best_;
    }

private:
    /// A tree that is finished above some depth.
    struct State {
        Cost estimate; ///< `cost`, and a guess at the rest.
        Cost cost;
        uint16_t unplaced; ///< How many bytes have no leaf yet; they are the lightest.
        uint16_t slots;    ///< Nodes at this depth.
        uint16_t parent;   ///< The state in the beam above that this one grew from.
        uint16_t placed;   ///< How many leaves that step added.
    };
    struct Beam {
        static constexpr size_t width = 4;
        std::array<State, width> states;
        size_t size;
    };

    /// The cost of making leaves of the `placed` heaviest, and taking the others one level down.
    [[nodiscard]] Cost level_cost(size_t unplaced, size_t placed) const {
        const Cost going_on = weight_of_[unplaced - placed];
        const Cost stopping = weight_of_[unplaced] - going_on;
        return going_on * (one_bit + fork_price_) + group_price_ * group_count[placed] -
               (stopping * fork_price_ * forks_spared[placed] >> 8);
    }

    [[nodiscard]] Cost cost_of(const Profile& profile) const {
        Cost cost = 0;
        for (size_t depth = 0, unplaced = weights_.size(); unplaced > 0;
             unplaced -= profile[depth++]) {
            cost += level_cost(unplaced, profile[depth]);
        }
        return cost;
    }

    [[nodiscard]] Cost guess_rest(size_t unplaced, size_t slots) const {
        constexpr Cost redundancy = one_bit / 25; // Typical of a Huffman code.
        const Cost weight = weight_of_[unplaced];
        const Cost slot_bits = weight * fixed_log2(static_cast<uint32_t>(slots));
        const Cost bits = std::max<Cost>(0, entropy_of_[unplaced] - slot_bits);
        // Groups will spare about half of the forks that lead to the slots.
        return bits + weight * redundancy +
               (fork_price_ * (bits - slot_bits / 2) >> log_fraction_bits);
    }

    void expand(size_t depth, size_t index) {
        const State& state = beams_[depth].states[index];
        const size_t unplaced = state.unplaced;
        const size_t slots = state.slots;
        if (slots == unplaced) {
            return finish(depth, index);
        }
        // Every fork needs two bytes below it, and the bytes that go on need a fork.
        const size_t fewest = 2 * slots > unplaced ? 2 * slots - unplaced : 0;
        const size_t most = slots - 1;
        // A Huffman code would make leaves here of about those bytes that weigh over two thirds of
        // the mean weight of a slot. The counts tried are near that, and form one or two groups.
        const auto twice_total = static_cast<uint64_t>(2 * weight_of_[unplaced]);
        size_t natural = fewest;
        while (natural < most && 3 * slots * weights_[unplaced - 1 - natural] > twice_total) {
            ++natural;
        }
        const size_t first = std::bit_floor(natural);
        const size_t second = std::bit_floor(natural - first);
        size_t previous = SIZE_MAX;
        for (const size_t round : {first / 2, first, first + second, first + 2 * second,
                                   std::max<size_t>(1, 2 * first)}) {
            const size_t placed = std::clamp(round, fewest, most);
            if (placed != previous) {
                const Cost cost = state.cost + level_cost(unplaced, placed);
                const size_t next_slots = 2 * (slots - placed);
                offer(beams_[depth + 1],
                      {cost + guess_rest(unplaced - placed, next_slots), cost,
                       static_cast<uint16_t>(unplaced - placed), static_cast<uint16_t>(next_slots),
                       static_cast<uint16_t>(index), static_cast<uint16_t>(placed)});
            }
            previous = placed;
        }
    }

    /// Keeps the beam sorted, the lowest estimate first.
    static void offer(Beam& beam, const State& state) {
        if (beam.size == Beam::width && state.estimate >= beam.states.back().estimate) {
            return;
        }
        beam.size = std::min(beam.size + 1, Beam::width);
        size_t place = beam.size - 1;
        for (; place > 0 && state.estimate < beam.states[place - 1].estimate; --place) {
            beam.states[place] = beam.states[place - 1];
        }
        beam.states[place] = state;
    }

    void finish(size_t depth, size_t index) {
        const State* state = &beams_[depth].states[index];
        if (const Cost cost = state->cost + level_cost(state->unplaced, state->unplaced);
            cost < best_cost_) {
            best_cost_ = cost;
            best_ = {};
            best_[depth] = state->unplaced;
            while (depth-- > 0) {
                best_[depth] = state->placed;
                state = &beams_[depth].states[state->parent];
            }
        }
    }

    std::span<const uint64_t> weights_; // Lightest first.
    Cost fork_price_;
    Cost group_price_;
    // Entry n is the total weight, or entropy, of the n lightest bytes.
    std::array<Cost, alphabet_size + 1> weight_of_;
    std::array<Cost, alphabet_size + 1> entropy_of_;
    std::array<Beam, max_code_length + 2> beams_;
    Profile best_;
    Cost best_cost_;
};

} // namespace

CodeLengths flatten(const Tree& tree, const CodeLengths& optimal, unsigned fork_price) {
    assert(tree.leaf_count >= 2 && tree.weight[tree.node_count - 1] < 1U << 24);
    Profile known{};
    for (size_t leaf = 0; leaf < tree.leaf_count; ++leaf) {
        ++known[optimal[tree.byte[leaf]]];
    }
    const Profile profile = BeamSearch(tree, fork_price).run(known);
    CodeLengths lengths{};
    size_t leaf = tree.leaf_count;
    for (size_t length = 1; leaf > 0; ++length) {
        for (size_t i = 0; i < profile[length]; ++i) {
            lengths[tree.byte[--leaf]] = static_cast<uint8_t>(length);
        }
    }
    return lengths;
}

} // namespace huff::detail
