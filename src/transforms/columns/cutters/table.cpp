// Delimited text: CSV and its relatives, and logs whose fields are quoted or in brackets.
#include "kernels/newer_instructions.hpp"
#include "transforms/columns/cutters/cutters.hpp"
#include "transforms/columns/cutters/field_scanner.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace huff::detail {
namespace {

/// So many rows of another width, one after another, start another table.
constexpr size_t min_table_rows = 6;
/// A block holds too few rows wider than this to fill their columns. So only their first few fields
/// get a column each, and all the others share one.
constexpr size_t max_width = 512;
constexpr size_t leading_columns = 12;

/// Rows that follow each other and are alike.
struct Rows {
    uint32_t first_field;
    uint32_t width;
    bool follows_return; ///< Whether the line before each ends in CR LF.
    uint32_t count = 1;
};

/// The text of a prefix must outlive its cutter, so this points into a static table of all bytes.
Bytes lasting_byte(uint8_t byte) {
    static constexpr auto all_bytes = [] {
        std::array<uint8_t, 256> bytes{};
        for (size_t i = 0; i < bytes.size(); ++i) {
            bytes[i] = static_cast<uint8_t>(i);
        }
        return bytes;
    }();
    return {&all_bytes[byte], 1};
}

/// Fills in the ends of the fields, and lists the rows.
class RowFinder {
public:
    RowFinder(Bytes text, Dialect dialect, Cut& cut)
        : RowFinder(text, dialect, cut,
                    cut.marks.scan(text, {field_ends(dialect)}, {line_ends(dialect)})) {}

    /// The last may be cut short.
    ScratchVector<Rows> find_all() {
        for (bool is_plain = true; find_row(is_plain); is_plain = true) {
            // Each piece that is all plain rows earns a longer one.
            constexpr size_t max_piece_size = 4 * kib;
            for (size_t size = 2 * last_row_size_ + 64; is_plain && rows_.back().count > 1;
                 size = std::max(size, std::min(2 * size, max_piece_size))) {
                is_plain = find_plain_rows(size);
            }
        }
        return std::move(rows_);
    }

private:
    RowFinder(Bytes text, Dialect dialect, Cut& cut, std::pair<Marks, Marks> marks)
        : text_(text), newline_(dialect.newline), cut_(cut), all_ends_(marks.first),
          newlines_(marks.second), scanner_(text, dialect, all_ends_) {}

    [[nodiscard]] bool has_return_before(size_t end, size_t start) const {
        return end > start && text_[end - 1] == '\r' && newline_ == '\n';
    }

    /// Clears `is_plain` if a delimiter in the row ends no field. Returns whether more may follow.
    bool find_row(bool& is_plain) {
        uint32_t* const ends = cut_.ends;
        const size_t first = cut_.size;
        size_t count = first;
        for (size_t at = start_; count < cut_.limit;) {
            const size_t end = scanner_.end_of(at, is_plain);
            if (end == text_.size()) {
                break;
            }
            ends[count++] = static_cast<uint32_t>(end);
            if (text_[end] == newline_) {
                add_row(count - first);
                follows_return_ = has_return_before(end, at);
                ends[count - 1] -= follows_return_ ? 1 : 0;
                last_row_size_ = end + 1 - std::exchange(start_, end + 1);
                return true;
            }
            at = end + 1;
        }
        if (first == 0 && count > 0) { // A line may be longer than a block.
            add_row(count);
        }
        return false;
    }

    void add_row(size_t width) {
        // The first row stays apart, since it may be only part of one.
        if (rows_.size() > 1 && rows_.back().width == width &&
            rows_.back().follows_return == follows_return_) {
            ++rows_.back().count;
        } else {
            rows_.push_back(
                {static_cast<uint32_t>(cut_.size), static_cast<uint32_t>(width), follows_return_});
        }
        cut_.size += width;
    }

    /// Takes the rows in the next `size` bytes that have just as many delimiters as the last one,
    /// since those are very unlikely to have any inside quotes. Returns whether all of them do.
    bool find_plain_rows(size_t size) {
        Rows& rows = rows_.back();
        const size_t limit =
            std::min({start_ + size, text_.size(), start_ + cut_.limit - cut_.size});
        uint32_t* const first = cut_.ends + cut_.size;
        uint32_t* listed = first;
        for (size_t at = start_; at + Marks::sure_bits <= limit; at += Marks::sure_bits) {
            constexpr uint64_t sure_mask = (uint64_t{1} << Marks::sure_bits) - 1;
            listed = list_marks<6>(all_ends_.bits_at(at) & sure_mask, at, listed);
        }
        const size_t width = rows.width;
        const bool has_returns = rows.follows_return;
        size_t start = start_;
        uint32_t* row = first;
        for (; row + width <= listed && follows_return_ == has_returns; row += width) {
            const size_t end = row[width - 1];
            if (newlines_.next(start) != end || has_return_before(end, start) != has_returns) {
                break;
            }
            row[width - 1] -= has_returns ? 1 : 0;
            start = end + 1;
        }
        start_ = start;
        cut_.size += static_cast<size_t>(row - first);
        rows.count += static_cast<uint32_t>(static_cast<size_t>(row - first) / width);
        return row > first && row + width > listed;
    }

    Bytes text_;
    uint8_t newline_;
    Cut& cut_;
    Marks all_ends_;
    Marks newlines_;
    FieldScanner scanner_;
    ScratchVector<Rows> rows_;
    size_t start_ = 0; // Of the next row.
    size_t last_row_size_ = 0;
    bool follows_return_ = false;
};

/// Gives the fields of each row their prefixes.
class TableSet {
public:
    TableSet(Cut& cut, Dialect dialect)
        : cut_(cut), delimiter_(lasting_byte(dialect.delimiter)),
          newline_(lasting_byte(dialect.newline)) {
        odd_rows_ = make_table(1, Cut::stray);
    }

    /// The rows of a table share columns.
    struct Table {
        size_t width;
        uint16_t after_newline; ///< The two prefixes of the first column.
        uint16_t after_return;
        uint16_t second;    ///< The prefixes of the other columns count up from here.
        size_t own_columns; ///< Fields beyond these share the next prefix.
    };

    const Table& odd_rows() const { return odd_rows_; }

    Table table_of(size_t width) {
        if (const auto known = std::ranges::find(tables_, width, &Table::width);
            known != tables_.end()) {
            return *known;
        }
        if (cut_.prefixes.size() + max_width + 3 > max_prefixes) {
            return odd_rows_;
        }
        return tables_.emplace_back(make_table(width, std::nullopt));
    }

    void assign(const Rows& rows, const Table& table) const {
        uint16_t* const order = cut_.order + rows.first_field;
        const uint16_t first = rows.follows_return ? table.after_return : table.after_newline;
        for (size_t place = 0; place < rows.width; ++place) {
            order[place] = static_cast<uint16_t>(
                place == 0 ? first : table.second + std::min(place, table.own_columns) - 1);
            // No line ends before the very first field.
            order[place] = rows.first_field + place == 0 ? Cut::stray : order[place];
            cut_.tally(rows.first_field + place, order[place], rows.count);
        }
        const size_t fields = size_t{rows.width} * rows.count;
        for (size_t done = rows.width; done < fields; done *= 2) {
            std::copy_n(order, std::min(done, fields - done), order + done);
        }
    }

private:
    Table make_table(size_t width, std::optional<uint16_t> only_column) {
        static constexpr std::array<uint8_t, 2> return_newline{'\r', '\n'};
        const auto next_column = [&] { return only_column ? *only_column : cut_.add_column(); };
        const uint16_t first = next_column();
        Table table{width, cut_.add_prefix(newline_, first), cut_.add_prefix(return_newline, first),
                    static_cast<uint16_t>(cut_.prefixes.size()),
                    width <= max_width ? width : leading_columns};
        for (size_t i = 0; i < table.own_columns; ++i) {
            cut_.add_prefix(delimiter_, next_column());
        }
        return table;
    }

    Cut& cut_;
    Bytes delimiter_;
    Bytes newline_;
    Table odd_rows_{};
    std::vector<Table> tables_;
};

/// Calls `visit(rows, width)` with the width of the table in which they lie; 0 before the first.
template <class Visit>
void for_each_in_table(std::span<const Rows> all, Visit visit) {
    uint32_t width = 0;
    for (size_t i = 0; i < all.size(); ++i) {
        if (all[i].width != width && all[i].width > 1) {
            size_t next = i;
            size_t alike = 0;
            for (; next < all.size() && all[next].width == all[i].width && alike < min_table_rows;
                 ++next) {
                alike += all[next].count;
            }
            width = alike >= min_table_rows || next == all.size() ? all[i].width : width;
        }
        visit(all[i], width);
    }
}

} // namespace

void cut_table(Bytes text, uint8_t delimiter, Cut& cut) {
    const Dialect dialect(text, delimiter);
    const ScratchVector<Rows> all =
        with_newer_instructions([&] { return RowFinder(text, dialect, cut).find_all(); });

    // The columns of a table predict each other only while all have a value in every row. So a few
    // rows of another width are kept out of it. If there are many, the table is ragged, and all
    // rows belong to it.
    size_t odd_count = 0;
    uint32_t widest = 0;
    for_each_in_table(all, [&](const Rows& rows, uint32_t width) {
        cut.lines += rows.count;
        odd_count += rows.width != width && rows.width > 1 ? rows.count : 0;
        widest = std::max(widest, rows.width);
    });
    const bool is_ragged = odd_count > cut.lines / 32 + 2;

    TableSet tables(cut, dialect);
    TableSet::Table table = tables.odd_rows();
    for_each_in_table(all, [&](const Rows& rows, uint32_t width) {
        const uint32_t wanted = is_ragged ? widest : width;
        const bool belongs = (is_ragged ? rows.width > 1 : rows.width >= width && width > 0) &&
                             (rows.first_field > 0 || cut.lines == 1 || rows.width > max_width);
        if (belongs && table.width != wanted) {
            table = tables.table_of(wanted);
        }
        tables.assign(rows, belongs ? table : tables.odd_rows());
    });
}

} // namespace huff::detail
