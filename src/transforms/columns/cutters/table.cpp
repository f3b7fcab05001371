// Delimited text: CSV and its relatives, and logs whose fields are quoted or in brackets.
#include "kernels/newer_instructions.hpp"
#include "transforms/columns/cutters/cutters.hpp"
#include "transforms/columns/cutters/field_scanner.hpp"

#include <algorithm>
#include <optional>

namespace huff::detail {
namespace {

/// So many rows of another width, one after another, start another table.
constexpr size_t min_table_rows = 6;
/// A block holds too few rows wider than this to fill their columns. So only their first few fields
/// get a column each, and all the others share one.
constexpr size_t max_width = 512;
constexpr size_t leading_columns = 12;

struct Row {
    uint32_t first_field;
    uint32_t width;
    bool follows_return; ///< Whether the line before ends in CR LF.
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

/// Fills in the ends of the fields, and returns the rows. The last may be cut short.
ScratchVector<Row> find_rows(Bytes text, Dialect dialect, Cut& cut) {
    ScratchVector<Row> rows;
    rows.reserve(std::min(cut.limit, text.size() / 16));
    MarkScanner::Space space{field_ends(dialect)};
    FieldScanner scanner(text, dialect, space);
    const uint8_t* const bytes = text.data();
    uint32_t* const ends = cut.ends;
    const size_t limit = cut.limit;
    uint32_t count = 0;
    Row row{0, 0, false};
    for (size_t start = 0; count < limit;) {
        const size_t end = scanner.end_of(start);
        if (end == text.size()) {
            break;
        }
        ends[count++] = static_cast<uint32_t>(end);
        if (bytes[end] == dialect.newline) {
            const bool has_return = end > start && bytes[end - 1] == '\r' && bytes[end] == '\n';
            ends[count - 1] -= has_return ? 1 : 0;
            row.width = count - row.first_field;
            rows.push_back(row);
            row = {count, 0, has_return};
        }
        start = end + 1;
    }
    if (rows.empty() && count > 0) { // A line may be longer than a block.
        rows.push_back({0, count, false});
    } else {
        count = row.first_field;
    }
    cut.size = count;
    return rows;
}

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

    void assign(const Row& row, const Table& table) const {
        uint16_t* const order = cut_.order + row.first_field;
        order[0] = row.follows_return ? table.after_return : table.after_newline;
        // Whole groups vectorise, and the next row overwrites the excess.
        constexpr uint16_t group = 16;
        static_assert(group <= Cut::spare_fields);
        const uint16_t second = table.second;
        const auto last = static_cast<uint16_t>(second + table.own_columns - 1);
        for (size_t done = 0; done + 1 < row.width; done += group) {
            const auto first = static_cast<uint16_t>(std::min<size_t>(second + done, last));
            for (uint16_t i = 0; i < group; ++i) {
                order[1 + done + i] = std::min(static_cast<uint16_t>(first + i), last);
            }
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

/// Calls `visit(row, width)` with the width of the table in which each row lies; 0 before the
/// first.
template <class Visit>
void for_each_row(std::span<const Row> rows, Visit visit) {
    uint32_t width = 0;
    for (size_t i = 0; i < rows.size(); ++i) {
        if (rows[i].width != width && rows[i].width > 1) {
            const auto ahead = piece_at(rows, i, min_table_rows);
            if (std::ranges::count(ahead, rows[i].width, &Row::width) == std::ssize(ahead)) {
                width = rows[i].width;
            }
        }
        visit(rows[i], width);
    }
}

} // namespace

void cut_table(Bytes text, uint8_t delimiter, Cut& cut) {
    const Dialect dialect(text, delimiter);
    const ScratchVector<Row> rows =
        with_newer_instructions([&] { return find_rows(text, dialect, cut); });
    if (rows.empty()) {
        return;
    }
    cut.lines = rows.size();

    // The columns of a table predict each other only while all have a value in every row. So a few
    // rows of another width are kept out of it. If there are many, the table is ragged, and all
    // rows belong to it.
    size_t odd_count = 0;
    uint32_t widest = 0;
    for_each_row(rows, [&](const Row& row, uint32_t width) {
        odd_count += row.width != width && row.width > 1 ? 1 : 0;
        widest = std::max(widest, row.width);
    });
    const bool is_ragged = odd_count > rows.size() / 32 + 2;

    TableSet tables(cut, dialect);
    TableSet::Table table = tables.odd_rows();
    const auto assign_row = [&](const Row& row, uint32_t width) {
        const uint32_t wanted = is_ragged ? widest : width;
        const bool belongs = (is_ragged ? row.width > 1 : row.width >= width && width > 0) &&
                             (row.first_field > 0 || rows.size() == 1 || row.width > max_width);
        if (belongs && table.width != wanted) {
            table = tables.table_of(wanted);
        }
        tables.assign(row, belongs ? table : tables.odd_rows());
    };
    with_newer_instructions([&] { for_each_row(rows, assign_row); });
    cut.order[0] = Cut::stray; // No line ends before the first row, which may be only part of one.
}

} // namespace huff::detail
