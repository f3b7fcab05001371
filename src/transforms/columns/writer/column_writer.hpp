// Chooses the stages of one column after another, and collects what they write.
#pragma once

#include "transforms/columns/writer/column_sample.hpp"
#include "transforms/columns/writer/dictionary.hpp"
#include "transforms/columns/writer/differences.hpp"
#include "transforms/transform.hpp"

namespace huff::detail {

/// Bytes with padding after them. They grow as needed, since the worst case is ten times what a
/// block usually takes.
class GrowingBytes {
public:
    /// Keeps the first `kept` bytes, which may move.
    uint8_t* grow_to(size_t size, size_t kept) {
        if (size + value_padding > bytes_.size()) {
            Buffer<> larger;
            const MutableBytes bytes = larger.get(size + size / 8 + 16 * kib);
            copy_bytes(bytes_.first(kept), bytes.data());
            space_.free();
            space_ = std::move(larger);
            bytes_ = bytes;
        }
        return bytes_.data();
    }

    [[nodiscard]] Bytes first(size_t size) const { return bytes_.first(size); }

private:
    Buffer<> space_;
    MutableBytes bytes_;
};

/// Room for a list of values, which is followed by the prefetch_distance that it needs.
inline std::span<Value> padded_values(Buffer<Value>& space, size_t count) {
    const std::span<Value> values = space.get(count + prefetch_distance);
    std::ranges::fill(values.subspan(count), Value{});
    return values.first(count);
}

/// The bytes of one sequence, and the parts in which they are planned.
class PartedBytes {
public:
    void clear() {
        size_ = 0;
        parts_.clear();
    }

    /// Where up to `size` more bytes can be written. Earlier ones may move.
    uint8_t* room(size_t size) { return space_.grow_to(size_ + size, size_) + size_; }

    /// Counts the next `size` bytes as written. Short stretches share a part, and so their trees.
    void advance(size_t size, KindSet wanted);

    [[nodiscard]] Bytes bytes() const { return space_.first(size_); }
    [[nodiscard]] std::span<const Part> parts() const { return parts_; }

private:
    GrowingBytes space_;
    size_t size_ = 0;
    std::vector<Part> parts_;
    bool last_part_is_short_ = false; // Whether it began with a short stretch.
};

class ColumnWriter {
public:
    /// Starts a block of so many fields and lines, with up to `longest` values in a column. The
    /// values' positions are offsets into `readable`. Each stage writes its parameters to
    /// `descriptors`.
    void reset(Bytes readable, size_t fields, size_t longest, size_t lines, Care care,
               ByteWriter& descriptors);

    /// Each writes one column, and overwrites `values`. write() chooses the stages, and needs
    /// value_padding readable bytes after each value. write_text() uses a single stage of text.
    void write(std::span<Value> values) { write_stage(values, {}); }
    void write_text(std::span<Value> values, unsigned depth = 0);

    [[nodiscard]] const PartedBytes& symbols() const { return symbols_; }
    [[nodiscard]] const PartedBytes& text() const { return text_; }
    [[nodiscard]] size_t raw_bit_count() const { return raw_bit_count_; }
    [[nodiscard]] Bytes raw_bits() const { return raw_bits_.first(bytes_for_bits(raw_bit_count_)); }

private:
    /// The stages through which values have come to the one being written.
    struct StagesAbove {
        unsigned depth = 0;
        bool has_dictionary = false;
        bool has_pair = false;
    };

    void write_stage(std::span<Value> values, StagesAbove above);
    std::span<uint64_t> parse(const NumberForm& form, std::span<const Value> values,
                              std::span<const Value> entries);
    DifferenceChoice choose_for(std::span<const uint64_t> numbers) const;
    bool write_dictionary(std::span<Value> values, std::span<const Value> entries, Bits to_beat,
                          Bits entry_cost, StagesAbove above);
    void write_printed(const NumberForm& form, const Differences& differences,
                       std::span<Value> values, StagesAbove above);
    void write_pair(std::span<Value> values, PairCut cut, StagesAbove above);
    void write_numbers(const Differences& differences, std::span<uint64_t> numbers, unsigned depth);
    template <class Integer>
    void write_symbols(std::span<Integer> integers, uint64_t largest, unsigned precision);
    [[nodiscard]] size_t sample_size_for(size_t count) const;

    Bytes readable_;
    size_t lines_ = 0;
    Care care_ = Care::quick;
    ByteWriter* descriptors_ = nullptr;
    PartedBytes symbols_;
    PartedBytes text_;
    GrowingBytes raw_bits_;
    size_t raw_bit_count_ = 0;

    DictionaryBuilder builder_;
    DictionaryCoder coder_;
    std::vector<EntryIds> dictionaries_;
    uint16_t* next_id_ = nullptr;
    uint16_t* id_integers_ = nullptr;
    uint64_t* integers_ = nullptr;
    uint64_t* numbers_ = nullptr;
    std::span<uint64_t> reference_; // As in Differences.
    Buffer<> space_;
    Buffer<Value> firsts_;
};

} // namespace huff::detail
