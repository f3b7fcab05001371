#include "archive/creating/older_archive.hpp"

#include "archive/reading/tar_reader.hpp"
#include "failure.hpp"
#include "io/copy.hpp"
#include "io/metadata.hpp"

#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>

namespace huff::cli::tar {

std::unique_ptr<OlderArchive> OlderArchive::open(const std::string& path) {
    for (;;) {
        FileStatus status{};
        if (::stat(path.c_str(), &status) != 0) {
            return nullptr;
        }
        if (!S_ISREG(status.st_mode)) {
            throw Failure(path, "is not a regular file, so --append cannot add to it; the "
                                "archive's name comes first");
        }
        if (::access(path.c_str(), W_OK) != 0) {
            throw Failure(path, "append to it", errno);
        }
        std::error_code error;
        const std::string real_path = std::filesystem::is_symlink(path, error)
                                          ? std::filesystem::canonical(path, error).string()
                                          : path;
        auto older = std::make_unique<OlderArchive>(error ? path : real_path);
        // Where there are no locks, extend() still notices if another huff has finished first.
        while (::flock(older->file_.descriptor(), LOCK_EX) != 0 && errno == EINTR) {
        }
        // The huff that held the lock may have replaced the file. If so, the new one is opened.
        if (older->is_in_place()) {
            older->find_end_of_members();
            return older;
        }
    }
}

bool OlderArchive::is_in_place() const {
    FileStatus named{};
    return ::stat(path().c_str(), &named) == 0 && is_same_file(named, file_.status());
}

// Zeros at the end may be a member's content, so the end marker can be found only by following
// every header.
void OlderArchive::find_end_of_members() {
    if (file_.size() == 0) {
        return;
    }
    TarReader members(tar_.emplace(file_), path());
    while (members.next_member()) {
        has_stamps_ = members.member_has_stamp();
    }
    if (!members.is_one_plain_tar()) {
        throw Failure(path(), "--append cannot add to it, as it holds joined tars, global headers "
                              "or other bytes; extract it and archive it again");
    }
    end_of_members_ = members.member_offset();
}

std::optional<std::uint64_t> OlderArchive::next_stamp() const {
    return has_stamps_ ? std::optional(end_of_members_) : std::nullopt;
}

Totals OlderArchive::extend(Source& new_members, OutputFile& output, const Options& options) {
    Totals totals;
    if (tar_) {
        tar_.reset();
        output.start_with_copy(file_.descriptor(),
                               part_before(file_, end_of_members_).compressed_bytes);
        totals = compress_after(file_, end_of_members_, new_members, output, options);
    } else {
        totals = compress(new_members, output, options);
    }
    if (!is_in_place() || file_.has_changed()) {
        throw Failure(path(), "changed while huff appended to it, so nothing was added; try again");
    }
    copy_xattrs(file_.descriptor(), output.descriptor());
    copy_metadata(file_, output.descriptor(), output.name());
    ::futimens(output.descriptor(), nullptr); // Backup tools must see a new time.
    return totals;
}

} // namespace huff::cli::tar
