// Rows of ASCII cells, lined up under headings.
#pragma once

#include "explain/style.hpp"

#include <string>
#include <vector>

namespace huff::cli::explain {

struct Column {
    enum class Kind {
        text,   ///< Flush left.
        number, ///< Flush right.
        code,   ///< Flush left, in the colour of code bits.
    };

    std::string heading;
    Kind kind = Kind::text;
};

using Row = std::vector<std::string>;

/// A row may end early. Its last cell, if text, is not padded and so need not be ASCII.
[[nodiscard]] std::string align_columns(const std::vector<Column>& columns,
                                        const std::vector<Row>& rows, const Style& style);

} // namespace huff::cli::explain
