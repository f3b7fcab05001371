// Giving an output its source's owner, permissions and times, and never wider access.
#pragma once

#include "io/input_file.hpp"
#include "os/metadata.hpp"

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli {

/// The mode to create an output with. It stays private if copy_metadata() is to follow.
/// `source` may be null.
[[nodiscard]] os::Mode initial_mode(const InputFile* source);

/// Copies what the system allows from a regular file, and warns of unexpected errors.
void copy_metadata(const InputFile& source, os::Handle output, std::string_view output_name);

/// The owner and the rights of a regular file, for a new file that is to stand in for it. `acl` is
/// its access control list. Set-id bits are left out: they were granted to a program, which the new
/// file is not.
[[nodiscard]] os::Metadata access_like(const os::Status& source, os::Acl acl,
                                       std::map<std::string, std::string> xattrs = {});

/// Empty if the file has none.
os::Result<os::Acl> access_acl_of(os::Handle file);

/// Those that can be read, without the access control list.
[[nodiscard]] std::map<std::string, std::string> xattrs_of(os::Handle file);

/// Whether the error is the one with which a file system such as FAT refuses a mode or a time.
[[nodiscard]] bool is_beyond_file_system(os::Error error);

/// Why the open file lacks the rights that apply_metadata() was to give it, if it does.
[[nodiscard]] os::Error why_rights_differ(os::Handle file, const os::Metadata& wanted,
                                          const std::vector<os::Refusal>& refusals);

} // namespace huff::cli
