#include "io/borrowed_file.hpp"

#include <unistd.h>

#include <utility>

namespace huff::cli {

BorrowedFile::BorrowedFile(int descriptor) {
    static const uid_t self = ::geteuid();
    FileStatus status{};
    // Setting the file's present mode changes nothing, but tests whether we may act as its owner.
    if (::fstat(descriptor, &status) != 0 || status.st_uid == self ||
        ::fchmod(descriptor, status.st_mode & mode_bits) == 0) {
        return;
    }
    Descriptor copy(::dup(descriptor));
    if (copy.is_open() && ::fchown(copy.get(), self, unchanged_group) == 0) {
        file_ = std::move(copy);
        owner_ = status.st_uid;
    }
}

BorrowedFile::~BorrowedFile() {
    if (file_.is_open()) {
        // The same call has succeeded before, and at worst the file stays ours.
        [[maybe_unused]] const int result = ::fchown(file_.get(), owner_, unchanged_group);
    }
}

} // namespace huff::cli
