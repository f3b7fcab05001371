// Cuts text whose values have names: JSON, XML, SQL and logs. lexers.hpp knows their syntax.
//
// Why this is fast: records repeat their prefixes in the same order. So the cutter remembers the
// last two prefixes that followed each one, and checks each guess with one comparison. The lexer
// runs only where both guesses fail.
#include "base/scatter.hpp"
#include "kernels/newer_instructions.hpp"
#include "transforms/columns/lexers.hpp"
#include "transforms/columns/padded_bytes.hpp"

namespace huff::detail {
namespace {

/// `bytes` are followed by padding.
uint64_t hash_of(Bytes bytes, uint64_t hash) {
    for (size_t i = 0; i < bytes.size(); i += 8) {
        const uint64_t word = load<uint64_t>(&bytes[i])
                              << 8 * (8 - std::min<size_t>(8, bytes.size() - i));
        hash = (std::rotl(hash, 29) ^ word) * hash_multiplier;
    }
    return hash + bytes.size();
}

/// Remembers a small number for each key. Where too many keys collide, it forgets one.
class KeyTable {
public:
    explicit KeyTable(size_t most_keys) : slots_(std::bit_ceil(2 * most_keys) + max_probes) {}

    /// 0 if the key is new, for the caller to fill in.
    uint16_t& operator[](uint64_t key) {
        key = (key ^ key >> 32) * hash_multiplier;
        const auto check = static_cast<uint32_t>(key);
        Slot* slot = &slots_[(key >> 32) * (slots_.size() - max_probes) >> 32];
        for (size_t probes = 1; probes < max_probes && slot->number != 0 && slot->check != check;
             ++probes) {
            ++slot;
        }
        if (slot->check != check) {
            *slot = {check, 0};
        }
        return slot->number;
    }

private:
    static constexpr size_t max_probes = 8;
    struct Slot {
        uint32_t check = 0;
        uint16_t number = 0;
    };
    std::vector<Slot> slots_;
};

template <class Lexer>
class TokenCutter {
public:
    TokenCutter(Bytes text, Cut& cut)
        : text_(text), cut_(cut), lexer_(text, cut),
          most_prefixes_(std::min(max_prefixes, text.size() / 16 + 2)),
          prefix_numbers_(most_prefixes_), column_numbers_(most_prefixes_) {
        states_.reserve(most_prefixes_);
        states_.emplace_back();
    }

    size_t run() {
        return with_newer_instructions([this] { return cut_all(); });
    }

private:
    size_t cut_all() {
        size_t guessed = 0;
        uint16_t last = Cut::stray;
        for (size_t at = 0; cut_.size < cut_.limit;) {
            std::array<uint16_t, 2>& guesses = states_[last].successors;
            uint16_t prefix = guesses[0];
            size_t start = at + states_[prefix].length;
            ValueKind kind = states_[prefix].kind;
            if (fits(prefix, at)) [[likely]] {
                ++guessed;
            } else {
                if (prefix = guesses[1]; fits(prefix, at)) {
                    ++guessed;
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
        return guessed;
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
            state.place = static_cast<uint8_t>(
                std::min<size_t>(before.place + 1U, Lexer::last_place(found.kind)));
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
    std::vector<State> states_; // By prefix. It never grows beyond its first capacity.
    KeyTable prefix_numbers_;
    KeyTable column_numbers_;
    ValueKind last_kind_ = ValueKind::bare;
};

} // namespace

size_t cut_tokens(Bytes text, Syntax::Family family, Cut& cut) {
    if (text.empty()) {
        return 0;
    }
    const size_t guessed = family == Syntax::Family::json  ? TokenCutter<JsonLexer>(text, cut).run()
                           : family == Syntax::Family::xml ? TokenCutter<XmlLexer>(text, cut).run()
                           : family == Syntax::Family::sql ? TokenCutter<SqlLexer>(text, cut).run()
                                                           : TokenCutter<LogLexer>(text, cut).run();
    cut.lines = count_of('\n', text.first(cut.end()));
    return guessed;
}

} // namespace huff::detail
