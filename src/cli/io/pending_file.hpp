// A new regular file that gets its name only when it is complete.
#pragma once

#include "io/destination.hpp"
#include "os/temporary_name.hpp"

#include <optional>
#include <string>

namespace huff::cli {

/// On Linux the file has no name at all until publish(), so not even SIGKILL leaves anything
/// behind. Where the file system cannot do that, it has a hidden temporary name; and where
/// it turns out that an unnamed file cannot be named, it is copied to such a file.
/// Destroying it before publish() discards it.
class PendingFile {
public:
    /// Open for reading and writing. `mode` is narrowed by the umask.
    PendingFile(Destination destination, os::Mode mode);
    PendingFile(const std::string& path, os::Mode mode)
        : PendingFile(Destination{.path = path, .name = path}, mode) {}

    [[nodiscard]] os::Handle handle() const { return file_; }

    /// Chooses another name in the same folder.
    void redirect(const std::string& path) { destination_.name = destination_.path = path; }

    /// Closes the file and names it, in one atomic step. Without `overwrite`, this fails if
    /// the name has been taken meanwhile.
    void publish(bool overwrite);

    /// publish() with one system call less, for a file that has not been given to another user.
    void publish_own(bool overwrite);

private:
    void create_named(os::Mode mode);
    [[nodiscard]] bool try_publish(bool overwrite);
    void publish_copy(bool overwrite);
    void link_unnamed(bool overwrite);

    Destination destination_;
    std::optional<os::TemporaryName> temporary_;
    os::File file_;
};

/// Waits until the names in `folder` are on the disk, as far as its file system can tell.
void sync_folder(const std::string& folder);

} // namespace huff::cli
