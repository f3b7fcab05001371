// Cuts text whose values have names: JSON, XML, SQL and logs. A lexer knows the syntax.
//
// Why this is fast: records repeat their prefixes in the same order. So the cutter remembers the
// last two prefixes that followed each one, and checks each guess with one comparison. The lexer
// runs only where both guesses fail.
#pragma once

#include "kernels/newer_instructions.hpp"
#include "transforms/columns/cutters/lexer.hpp"
#include "transforms/columns/key_table.hpp"
#include "transforms/columns/padded_bytes.hpp"

namespace huff::detail {

template <class Lexer>
class TokenCutter {
public:
    TokenCutter(Bytes text, Cut& cut)
        : text_(text), cut_(cut), lexer_(text, cut),
          most_prefixes_(std::min(Cut::prefix_capacity / 2, text.size() / 16 + 2)),
          prefix_numbers_(most_prefixes_), column_numbers_(most_prefixes_) {
        states_.reserve(most_prefixes_);
        states_.emplace_back();
    }

    void run() {
        with_newer_instructions([this] { cut_all(); });
    }

private:
    void cut_all() {
        // Copies, which stay in registers.
        const Lexer lexer = lexer_;
        const uint8_t* const text = text_.data();
        const size_t text_size = text_.size();
        State* const states = states_.data();
        uint32_t* const ends = cut_.ends;
        uint16_t* const order = cut_.order;
        const auto fits = [&](const State& state, size_t at) {
            return state.length != 0 && at + state.length < text_size &&
                   are_equal(text + at, state.text, state.length) &&
                   lexer.starts_value(at + state.length, state.kind);
        };
        State* last = &states[Cut::stray];
        size_t count = 0;
        for (size_t at = 0, limit = cut_.limit; count < limit && at < text_size; ++count) {
            uint16_t prefix = last->successors[0];
            State* state = &states[prefix];
            if (!fits(*state, at)) [[unlikely]] {
                prefix = last->successors[1];
                if (!fits(states[prefix], at)) {
                    const FoundValue found = find_value(at, last->kind);
                    if (found.start >= text_size) {
                        break;
                    }
                    prefix = prefix_for(at, found, *last);
                    if (prefix == Cut::stray) {
                        states[prefix].kind = found.kind;
                        at = found.start;
                    }
                }
                last->successors = {prefix, last->successors[0]};
                state = &states[prefix];
            }
            at = lexer.value_end(at + state->length, state->kind);
            cut_.tally(count, prefix);
            ends[count] = static_cast<uint32_t>(at);
            order[count] = prefix;
            last = state;
        }
        cut_.size = count;
    }

    [[gnu::noinline]] FoundValue find_value(size_t at, ValueKind last) const {
        return lexer_.find_value(at, last);
    }

    /// What is known after a prefix.
    struct State {
        const uint8_t* text = nullptr;
        uint32_t length = 0; ///< An empty prefix would fit anywhere, so it is never guessed.
        ValueKind kind = ValueKind::bare;
        uint8_t place = 0;                    ///< How many unnamed values have come since the name.
        std::array<uint16_t, 2> successors{}; ///< The latest first.
        uint64_t name = 0; ///< A hash. With the place, it picks the value's column.
    };

    /// Finds or adds the prefix from `at` to the value. Returns Cut::stray if there is no room for
    /// it, and its text then counts as part of the value.
    [[gnu::noinline]] uint16_t prefix_for(size_t at, const FoundValue& found, const State& before) {
        const Bytes text = text_.subspan(at, found.start - at);
        if (text.size() > max_prefix_size) {
            return Cut::stray;
        }
        State state{text.data(), static_cast<uint32_t>(text.size()), found.kind};
        state.name = found.name.empty() ? before.name : hash_of(found.name, 0);
        if (found.name.empty() && !found.starts_list) {
            state.place = static_cast<uint8_t>(Lexer::next_place(before.place, text, found.kind));
        }
        // All empty values share a column, which costs nothing.
        const uint64_t column_key =
            found.kind == ValueKind::empty ? 0 : state.name * hash_multiplier + state.place + 1;
        uint16_t& prefix =
            prefix_numbers_[hash_of(text, column_key) + static_cast<uint64_t>(found.kind)];
        if (prefix != 0 && states_[prefix].kind == found.kind &&
            std::ranges::equal(cut_.prefixes[prefix].text, text)) {
            return prefix;
        }
        if (states_.size() == most_prefixes_) {
            return Cut::stray;
        }
        uint16_t& column = column_numbers_[column_key];
        column = column != 0 ? column : cut_.add_column();
        states_.push_back(state);
        return prefix = cut_.add_prefix(text, column);
    }

    Bytes text_;
    Cut& cut_;
    const Lexer lexer_;
    size_t most_prefixes_;
    ScratchVector<State> states_; // By prefix. It never grows beyond its first capacity.
    KeyTable prefix_numbers_;
    KeyTable column_numbers_;
};

template <class Lexer>
void cut_tokens(Bytes text, Cut& cut) {
    if (!text.empty()) {
        TokenCutter<Lexer>(text, cut).run();
        cut.lines = with_newer_instructions([&] { return count_of('\n', text.first(cut.end())); });
    }
}

} // namespace huff::detail
