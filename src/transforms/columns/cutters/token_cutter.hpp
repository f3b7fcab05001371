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
        uint16_t last = Cut::stray;
        for (size_t at = 0; cut_.size < cut_.limit;) {
            std::array<uint16_t, 2>& guesses = states_[last].successors;
            uint16_t prefix = guesses[0];
            size_t start = at + states_[prefix].length;
            ValueKind kind = states_[prefix].kind;
            if (!fits(prefix, at)) [[unlikely]] {
                if (prefix = guesses[1]; fits(prefix, at)) {
                    start = at + states_[prefix].length;
                    kind = states_[prefix].kind;
                } else {
                    const FoundValue found = lexer_.find_value(at, last_kind_);
                    if (found.start >= text_.size()) {
                        break;
                    }
                    prefix = prefix_for(at, found, states_[last]);
                    start = found.start;
                    kind = found.kind;
                }
                guesses = {prefix, guesses[0]};
            }
            at = lexer_.value_end(start, kind);
            cut_.add_field(prefix, at);
            last = prefix;
            last_kind_ = kind;
            if (at >= text_.size()) {
                break;
            }
        }
    }

    /// What is known after a prefix.
    struct State {
        const uint8_t* text = nullptr;
        uint32_t length = 0; ///< 0 for a prefix that is never guessed.
        ValueKind kind = ValueKind::bare;
        uint8_t place = 0;                    ///< How many unnamed values have come since the name.
        std::array<uint16_t, 2> successors{}; ///< The latest first.
        uint64_t name = 0; ///< A hash. With the place, it picks the value's column.
    };

    [[nodiscard]] bool fits(uint16_t prefix, size_t at) const {
        const State& state = states_[prefix];
        return state.length != 0 && at + state.length < text_.size() &&
               are_equal(&text_[at], state.text, state.length) &&
               lexer_.starts_value(at + state.length, state.kind);
    }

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
    ValueKind last_kind_ = ValueKind::bare;
};

template <class Lexer>
void cut_tokens(Bytes text, Cut& cut) {
    if (!text.empty()) {
        TokenCutter<Lexer>(text, cut).run();
        cut.lines = count_of('\n', text.first(cut.end()));
    }
}

} // namespace huff::detail
