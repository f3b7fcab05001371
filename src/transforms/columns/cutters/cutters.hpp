// The list of cutters. Each knows one family of text formats, and cuts such text into fields.
//
// To add one:
// 1. Write a file here with its two functions. For a format whose values have names, write only a
//    lexer, as lexer.hpp says. coordinates.cpp is a short example.
// 2. Declare the functions below, add a line to `cutters`, and name the file in src/CMakeLists.txt.
// 3. Add a generated sample to one_of_each_syntax() in tests/library/columns_test.cpp.
//
// A cutter cannot spoil data, nor need a new format. And it is used only where it wins against the
// others, so its `suits` may err on the side of yes, which costs only the time of a trial.
#pragma once

#include "transforms/columns/cutters/cut.hpp"
#include "transforms/columns/cutters/glance.hpp"
#include "transforms/transform.hpp"

#include <bitset>
#include <string_view>

namespace huff::detail {

/// Whether a cutter is worth a trial on the text.
using Suits = bool(const Glance& glance);
/// Cuts as much of `text` as it can, which may be nothing, into a Cut that has just been reset. The
/// text may start and end within a record, and value_padding bytes after it are readable.
using CutText = void(Bytes text, Cut& cut);

Suits suits_fastq, suits_json, suits_json_map, suits_xml, suits_sql, suits_coordinates, suits_log,
    suits_key_lines;
CutText cut_fastq, cut_json, cut_json_map, cut_xml, cut_sql, cut_coordinates, cut_log,
    cut_key_lines;
bool suits_table(const Glance& glance, uint8_t delimiter);
void cut_table(Bytes text, uint8_t delimiter, Cut& cut);

struct Cutter {
    std::string_view name; ///< As `huff explain` prints it.
    Suits* suits;
    CutText* cut;
    Signs signs = Signs::strong;
};

template <char Delimiter>
constexpr Cutter table_cutter(std::string_view name, Signs signs = Signs::strong) {
    return {name, [](const Glance& glance) { return suits_table(glance, Delimiter); },
            [](Bytes text, Cut& cut) { cut_table(text, Delimiter, cut); }, signs};
}

/// Those with the surest signs come first, and a later one must do clearly better to win.
inline constexpr std::array cutters{
    Cutter{"FASTQ", suits_fastq, cut_fastq, Signs::certain},
    Cutter{"SQL", suits_sql, cut_sql},
    table_cutter<'\t'>("tab-separated"),
    Cutter{"JSON", suits_json, cut_json},
    Cutter{"JSON map", suits_json_map, cut_json_map},
    Cutter{"XML", suits_xml, cut_xml},
    table_cutter<';'>("semicolon-separated"),
    table_cutter<'|'>("bar-separated"),
    table_cutter<','>("comma-separated"),
    table_cutter<':'>("colon-separated", Signs::weak),
    Cutter{"coordinates", suits_coordinates, cut_coordinates},
    table_cutter<' '>("space-separated", Signs::weak),
    Cutter{"log", suits_log, cut_log, Signs::weak},
    Cutter{"key-value", suits_key_lines, cut_key_lines, Signs::weak},
};

/// By their places in `cutters`.
using CutterSet = std::bitset<cutters.size()>;

/// The cutters that suit the first few lines of `text`, after which value_padding bytes are
/// readable.
CutterSet candidates_for(Bytes text);

} // namespace huff::detail
