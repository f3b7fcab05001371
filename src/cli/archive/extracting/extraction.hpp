// The two places that `huff x` puts members: a folder, or standard output.
#pragma once

#include "archive/extracting/chosen_members.hpp"
#include "archive/extracting/extract.hpp"
#include "ui/progress.hpp"

#include <cstdint>

namespace huff::cli::tar {

/// A member that fails is reported and counted, and the rest go on.
struct Extracted {
    std::uint64_t members = 0;
    std::uint64_t bytes = 0;
    std::uint64_t failures = 0;
};

/// `workers` is the number of threads to start for writing.
Extracted extract_to_folder(const ExtractRequest& request, ChosenMembers& chosen,
                            const os::Status& archive_file, unsigned workers);

/// The contents of the regular files, one after another.
Extracted extract_to_stdout(const ExtractRequest& request, ChosenMembers& chosen,
                            const InputFile& archive, Progress& progress);

/// Throws if a file of `size` bytes, after `so_far` others, would exceed --max-output.
void check_output_limit(const ExtractRequest& request, std::string_view name, std::uint64_t size,
                        std::uint64_t so_far);

} // namespace huff::cli::tar
