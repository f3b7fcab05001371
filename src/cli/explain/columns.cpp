#include "explain/columns.hpp"

#include <algorithm>

namespace huff::cli::explain {
namespace {

std::string align_row(const std::vector<Column>& columns, const std::vector<std::size_t>& widths,
                      const Row& row, const Style& style) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
        const std::string padding(widths[i] - row[i].size(), ' ');
        switch (columns[i].kind) {
        case Column::Kind::text:
            line += row[i] + padding;
            break;
        case Column::Kind::number:
            line += padding + row[i];
            break;
        case Column::Kind::code:
            line += style.accent(row[i]) + padding;
            break;
        }
        line += "  ";
    }
    line.erase(line.find_last_not_of(' ') + 1);
    return line;
}

} // namespace

std::string align_columns(const std::vector<Column>& columns, const std::vector<Row>& rows,
                          const Style& style) {
    Row headings;
    std::vector<std::size_t> widths;
    for (const Column& column : columns) {
        headings.push_back(column.heading);
        widths.push_back(column.heading.size());
    }
    for (const Row& row : rows) {
        for (std::size_t i = 0; i < row.size(); ++i) {
            widths[i] = std::max(widths[i], row[i].size());
        }
    }

    std::string text = style.faint(align_row(columns, widths, headings, Style{})) + '\n';
    for (const Row& row : rows) {
        text += align_row(columns, widths, row, style) + '\n';
    }
    return text;
}

} // namespace huff::cli::explain
