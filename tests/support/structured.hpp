// Seeded text that is made of records, and machine code. Each has exactly the size asked for, so
// its last record is cut short.
#pragma once

#include "support/data.hpp"

#include <string>

namespace huff::test {

using Row = std::vector<std::string>;

/// Sales in ten columns: seven of numbers, dates and times, and three of repeated words.
std::vector<Row> sales(std::size_t rows, std::uint64_t seed = 1);
/// The fields with `delimiter` between them.
std::string line_of(const Row& row, std::string_view delimiter = ",");

/// Sales as CSV, under a row of headings.
Data table(std::size_t size, std::uint64_t seed = 1, char delimiter = ',');
/// Sales as one JSON object to a line.
Data json_lines(std::size_t size, std::uint64_t seed = 1);
/// Sales as an array of objects, with a line for each key.
Data json_indented(std::size_t size, std::uint64_t seed = 1);
/// Sales as an array of objects, with no white space.
Data json_minified(std::size_t size, std::uint64_t seed = 1);
/// Sales as elements with attributes and children.
Data xml(std::size_t size, std::uint64_t seed = 1);
/// Sales as one INSERT statement each.
Data sql_dump(std::size_t size, std::uint64_t seed = 1);
/// Lines that start with a time, and go on with one of a few messages.
Data log_lines(std::size_t size, std::uint64_t seed = 1);
/// Sequencing reads of four lines each.
Data fastq(std::size_t size, std::uint64_t seed = 1);

/// Records that each have one of the `forms`, in which # stands for a random digit, ~ for a random
/// word, ^ for the number of the record, and & for a time that rises.
Data from_forms(std::size_t size, std::initializer_list<std::string_view> forms,
                std::uint64_t seed = 1);
/// Lists of points in SVG paths, each near the one before.
Data svg_paths(std::size_t size, std::uint64_t seed = 1);
/// An object whose keys are names, and whose values are records.
Data json_map(std::size_t size, std::uint64_t seed = 1);
/// Records in YAML, whose values are words.
Data yaml(std::size_t size, std::uint64_t seed = 1);
/// A table in UTF-16, with the low byte first.
Data utf16_table(std::size_t size, std::uint64_t seed = 1);

/// The calls in an object file have a distance of zero until the linker fills it in.
enum class Linked : bool { no, yes };
/// Common instructions, between calls of a few hundred functions.
Data x86_64_code(std::size_t size, Linked linked = Linked::yes);
Data arm64_code(std::size_t size, Linked linked = Linked::yes);

} // namespace huff::test
