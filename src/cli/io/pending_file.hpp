// A new regular file that gets its name only when it is complete.
#pragma once

#include "io/descriptor.hpp"
#include "io/signals.hpp"

#include <optional>
#include <string>

namespace huff::cli {

/// On Linux the file has no name at all until publish(), so not even SIGKILL leaves anything
/// behind. Where the file system cannot do that, it has a hidden temporary name.
/// Destroying it before publish() discards it.
class PendingFile {
public:
    /// Open for reading and writing. `mode` is narrowed by the umask.
    PendingFile(std::string path, mode_t mode);

    [[nodiscard]] int descriptor() const { return file_.get(); }

    /// Closes the file and names it, in one atomic step. Without `overwrite`, this fails if
    /// the name has been taken meanwhile.
    void publish(bool overwrite);

private:
    /// Returns false if the name is taken.
    bool link_under_final_name();
    void link_under_temporary_name();
    void rename_temporary(bool overwrite);

    std::string path_;
    std::optional<TemporaryName> temporary_;
    Descriptor file_;
};

/// The folder that holds `path`; "." for a bare name.
[[nodiscard]] std::string folder_of(const std::string& path);

/// Waits until the names in `folder` are on the disk.
void sync_folder(const std::string& folder);

[[noreturn]] void throw_already_exists(const std::string& path);

} // namespace huff::cli
