// "Columns": the stages that give a column's values.
#pragma once

#include "reference/reader.hpp"

namespace huff::reference {

using Values = std::vector<std::string>;

/// What the stages of one block share.
struct StageInput {
    Reader descriptors;
    Reader symbols;
    Reader text;
    CountedBits& raw;
    Features& used;
    /// The block's size, less the values of the columns so far.
    std::size_t room;
    /// The numbers of the last stage of depth 0 that read any.
    std::vector<std::uint64_t> reference = {};
    /// The ids of each dictionary so far.
    std::vector<std::vector<std::size_t>> dictionaries = {};
};

/// Reads a stage of depth 0, and all below it.
Values read_column(StageInput& in, std::size_t count);

} // namespace huff::reference
