// The first argument of `huff a`, which is easily forgotten.
#pragma once

#include "archive/creating/create.hpp"
#include "io/input_file.hpp"

namespace huff::cli::tar {

/// Turns `huff a DIR` into `huff a DIR.tar.huff DIR`. Throws a UsageError if DIR is no folder.
/// Relative paths start at the open folder `base`.
void name_archive_after_folder(os::Handle base, CreateRequest& request);

/// Throws a Failure if the archive's name is that of something which the user meant to add.
void refuse_mistaken_archive(os::Handle base, const CreateRequest& request);

/// The same for the file that --append has locked, which nothing else may open.
void refuse_foreign_archive(InputFile& archive, const CreateRequest& request);

} // namespace huff::cli::tar
