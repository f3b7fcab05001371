// Acting as the owner of a new file that has been given to another user.
#pragma once

#include "io/descriptor.hpp"

namespace huff::cli {

/// A process may have the right to give a file away (CAP_CHOWN), yet not the right to link, rename
/// or change another's (CAP_FOWNER). Such a process owns the file again while this object lives.
/// For any other, nothing changes.
class BorrowedFile {
public:
    /// `descriptor` may be closed meanwhile.
    explicit BorrowedFile(int descriptor);
    BorrowedFile(const BorrowedFile&) = delete;
    BorrowedFile& operator=(const BorrowedFile&) = delete;
    ~BorrowedFile();

private:
    Descriptor file_; ///< Open only if the file is borrowed.
    uid_t owner_ = 0;
};

} // namespace huff::cli
