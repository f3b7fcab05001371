// The names in folders: listing, adding, changing and removing them.
//
// A call that adds a name fails with std::errc::file_exists if that is taken. Those that are
// noexcept may run under DeferInterrupts.
#pragma once

#include "os/file.hpp"

#include <string>
#include <vector>

namespace huff::cli::os {

/// The names in a folder that is open for listing, in no order and without "." and "..".
Result<std::vector<std::string>> list_folder(Handle folder);

/// The umask narrows `mode`, here and for a special file.
[[nodiscard]] Error make_folder(Path path, Mode mode) noexcept;
/// Creates whatever is missing of `path`, and gives whether the folder itself was.
Result<bool> make_folders(const std::string& path);
/// A FIFO or a device.
[[nodiscard]] Error make_special_file(Path path, FileType type, Mode mode,
                                      DeviceNumber device) noexcept;
[[nodiscard]] Error make_symlink(Path path, const std::string& target) noexcept;
/// If `existing` is a symlink, it is not followed.
[[nodiscard]] Error make_hard_link(Path path, Path existing) noexcept;

/// Gives a name to a file from create_unnamed().
[[nodiscard]] Error link_unnamed(Path path, Handle file) noexcept;
/// Whether that failed as it does in a sandbox, or on a file system without hard links, where a
/// rename may still work.
[[nodiscard]] bool is_refusal_to_link(Error error);

/// Replaces any file at `to`, in one atomic step.
[[nodiscard]] Error rename_over(Path from, Path to) noexcept;
/// Replaces nothing. The old name may remain, as a second link.
[[nodiscard]] Error rename_to_vacant(Path from, Path to) noexcept;

/// Removes anything but a folder.
[[nodiscard]] Error remove_file(Path path) noexcept;
/// The folder must be empty.
[[nodiscard]] Error remove_folder(Path path) noexcept;

Result<std::string> read_symlink(Path path);

} // namespace huff::cli::os
