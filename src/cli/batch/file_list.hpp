// --files-from and --exclude-from: paths or globs read from a file.
#pragma once

#include <string>
#include <vector>

namespace huff::cli {

/// The entries of `list` ("-" for standard input). Lines may end in LF, CRLF or CR; blank
/// lines are ignored, and a byte-order mark gives the encoding. With `null_separated`, all bytes
/// between two NULs belong to the name. With `may_be_null_separated`, a list that has NULs is read
/// that way. Throws Failure for a list that would be misread.
[[nodiscard]] std::vector<std::string> read_list(const std::string& list, bool null_separated,
                                                 bool may_be_null_separated);

/// The same for a list of paths, in which "-" is the file of that name.
[[nodiscard]] std::vector<std::string> read_file_list(const std::string& list, bool null_separated,
                                                      bool may_be_null_separated = false);

} // namespace huff::cli
