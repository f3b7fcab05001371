// The prose of --help. Lines stay within 80 columns.
#pragma once

namespace huff::cli::help {

inline constexpr const char* introduction =
    "huff: a fast compressor and archiver, built on static Huffman coding.\n";

inline constexpr const char* overview =
    R"(Without a command, huff acts as gzip and zstd do, but keeps its inputs. With no
path it reads standard input. A command wins over a file of the same name.

Examples:
  huff app.log weights.bin           write app.log.huff and weights.bin.huff
  huff -d app.log.huff               restore app.log
  huff d weights.bin.huff copy.bin   restore under another name
  huff -dc app.log.huff | less
  huff c -r scans                    compress each file in a folder
  huff a scans                       pack a folder into scans.tar.huff
  huff x scans.tar.huff              unpack it
  huff info weights.bin.huff         show sizes and ratio
  tar -I huff -cf data.tar.huff data

'huff help COMMAND' lists the options of a command.
Exit status: 0 success, 1 failure, 2 wrong usage.)";

inline constexpr const char* compress =
    R"(OUT defaults to IN.huff. '-' is standard input or output, and so is no path.
A level above 9, such as -19, means -9.

Examples:
  huff c data.bin                    write data.bin.huff
  huff c --max data.bin small.huff   the smallest output, under a given name
  huff c -m --rm *.wav               replace each file by its .huff
  huff c -r scans --output-dir packed
  find . -name '*.npy' -print0 | huff c -0 --files-from -)";

inline constexpr const char* decompress =
    R"(OUT defaults to IN without .huff. '-' is standard input or output, and so is no
path. Sizes take K, M, G and T, which are powers of 1024.

Examples:
  huff d data.bin.huff               write data.bin
  huff d -c log.huff | less
  huff d -r packed --output-dir scans
  huff d --range 1G:4K data.bin.huff piece.bin
  huff d --salvage damaged.huff rescued.bin)";

inline constexpr const char* test = R"(Prints nothing if every file is intact.

Examples:
  huff t data.bin.huff
  huff t -v -r packed)";

inline constexpr const char* info =
    R"(Without -v nothing is decoded, so use 'huff t' to check for damage.

Examples:
  huff info *.huff
  huff info --json data.bin.huff | jq .original_bytes)";

} // namespace huff::cli::help
