// Letting just the same people use an archive after an append has replaced it.
//
// Only root can give a file away, and other users can give it only to their own groups. So the new
// file may have another owner or group than the old one. An access control list then gives those
// that it has lost their old rights.
#pragma once

#include "os/file.hpp"

#include <string>

namespace huff::cli::tar {

/// Gives `new_file` the rights and extended attributes of `old_file`, which this process may read
/// and write and which lies at `path`. Throws a Failure if anybody would lose or gain access.
void give_same_access(os::Handle old_file, os::Handle new_file, const std::string& path);

} // namespace huff::cli::tar
