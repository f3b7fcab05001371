// Cutters: each knows one family of text formats, and cuts such text into fields.
#pragma once

#include "base/buffer.hpp"
#include "transforms/columns/format.hpp"
#include "transforms/columns/marks.hpp"

#include <optional>
#include <vector>

namespace huff::detail {

struct Syntax {
    enum class Family { table, json, xml, sql, log, fastq };

    Family family;
    uint8_t delimiter = 0; ///< Of a table.
    /// Whether the rows and their fields are both very long, which mostly means that each field is
    /// a record itself.
    bool has_nested_records = false;
    uint8_t newline = '\n'; ///< Of a table. Spreadsheets on a Mac may end rows with a lone CR.

    friend bool operator==(const Syntax& a, const Syntax& b) {
        return a.family == b.family && a.delimiter == b.delimiter && a.newline == b.newline;
    }
};

/// The fields of some text, which cover it from its start without gaps.
class Cut {
public:
    struct Prefix {
        Bytes text;
        uint16_t column;
    };

    /// The column, and its empty prefix, for whatever fits no other. Its values are never parsed.
    static constexpr uint16_t stray = 0;

    /// Makes room for `capacity` fields, and spare_fields more, by which a cutter may overshoot.
    void reset(size_t capacity) {
        ends = end_space_.get(capacity + spare_fields).data();
        order = order_space_.get(capacity + spare_fields).data();
        size = 0;
        limit = capacity;
        prefixes.assign(1, {{}, stray});
        column_count = 1;
        lines = 0;
    }

    [[nodiscard]] size_t end() const { return size == 0 ? 0 : ends[size - 1]; }

    void add_field(uint16_t prefix, size_t end) {
        ends[size] = static_cast<uint32_t>(end);
        order[size++] = prefix;
    }

    uint16_t add_column() { return static_cast<uint16_t>(column_count++); }

    uint16_t add_prefix(Bytes text, uint16_t column) {
        assert(prefixes.size() < max_prefixes && text.size() <= max_prefix_size);
        prefixes.push_back({text, column});
        return static_cast<uint16_t>(prefixes.size() - 1);
    }

    static constexpr size_t spare_fields = 64;
    uint32_t* ends = nullptr;  ///< Where each field ends.
    uint16_t* order = nullptr; ///< The prefix of each.
    size_t size = 0;
    size_t limit = 0; ///< A cutter stops at about this many fields.
    std::vector<Prefix> prefixes;
    size_t column_count = 0;
    size_t lines = 0;
    std::array<MarkMap, 2> marks; ///< Room for a cutter to work in.

private:
    Buffer<uint32_t> end_space_;
    Buffer<uint16_t> order_space_;
};

// Each cuts as much of `text` as it can, which may be nothing, into a Cut that has just been reset.
// value_padding bytes after `text` are readable.
void cut_table(Bytes text, Syntax syntax, Cut& cut);
void cut_fastq(Bytes text, Cut& cut);
/// Cuts JSON, XML, SQL or a log. Returns how many prefixes it guessed from the prefix before, which
/// tells how regular the text is.
size_t cut_tokens(Bytes text, Syntax::Family family, Cut& cut);

/// Fills `widths` with the number of fields in each whole line of `text`, and returns how many
/// lines that were. `text` starts a line. Blank lines are left out.
size_t measure_rows(Bytes text, Syntax syntax, std::span<size_t> widths);

/// Whether a FASTQ record starts at the start of `text`.
bool starts_fastq_record(Bytes text);

/// The syntax of the first few lines of `text`, if they look like records. `is_nested` says that
/// the text is itself the content of a column.
std::optional<Syntax> detect_syntax(Bytes text, bool is_nested);

} // namespace huff::detail
