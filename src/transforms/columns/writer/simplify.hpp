// Steps that make any cutter's result cheaper to code, in the order in which they run. `text` is
// what was cut, and value_padding bytes after it are readable.
#pragma once

#include "transforms/columns/cutters/cut.hpp"

namespace huff::detail {

/// Makes each field whose column has only one value a part of the next field's prefix. In a log,
/// that removes up to half of the fields.
void fold_constant_fields(Cut& cut, Bytes text);

/// Lets the columns with few values share one for each shape of value, since each column has stages
/// to describe. Leaves room in max_prefixes for the stray prefix.
void share_rare_columns(Cut& cut, Bytes text);

/// Makes one value of neighbours that say much about each other, such as two airports and the
/// distance between them.
void join_dependent_columns(Cut& cut, Bytes text);

} // namespace huff::detail
