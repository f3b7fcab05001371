#include "archive/open_folder.hpp"

#include "failure.hpp"

#include <dirent.h>
#include <unistd.h>

#include <cerrno>
#include <memory>

namespace huff::cli::tar {

// Without -C nothing is opened, so absolute paths need no right to the working directory.
BaseFolder::BaseFolder(const std::optional<std::string>& path)
    : folder_(path ? try_open(*path, for_search) : Descriptor()) {
    if (path && !folder_.is_open()) {
        throw Failure(*path, "open", errno);
    }
}

std::optional<std::vector<std::string>> list_folder(const Descriptor& folder) {
    struct Close {
        void operator()(DIR* stream) const { ::closedir(stream); }
    };
    std::vector<std::string> leaves;
    // fdopendir() takes over its descriptor. Giving it a copy lets the stream, with its large
    // buffer, be closed while the folder stays open.
    const int copy = ::dup(folder.get());
    std::unique_ptr<DIR, Close> stream(copy < 0 ? nullptr : ::fdopendir(copy));
    if (stream) {
        for (errno = 0; const dirent* const entry = ::readdir(stream.get()); errno = 0) {
            if (const std::string_view leaf = entry->d_name; leaf != "." && leaf != "..") {
                leaves.emplace_back(leaf);
            }
        }
    }
    const int error = errno;
    if (!stream && copy >= 0) {
        ::close(copy);
    }
    stream.reset();
    errno = error;
    return error == 0 ? std::optional(std::move(leaves)) : std::nullopt;
}

} // namespace huff::cli::tar
