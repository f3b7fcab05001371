#include "io/scratch_file.hpp"

#include "failure.hpp"
#include "io/sparse.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstdlib>

namespace huff::cli {

std::string temporary_folder() {
    const char* const folder = std::getenv("TMPDIR");
    return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

ScratchFile::ScratchFile(std::string_view purpose)
    : name_(fmt::format("{}/{}", temporary_folder(), purpose)), file_(name_, S_IRUSR | S_IWUSR) {}

void ScratchFile::write(std::span<const std::byte> bytes) {
    try {
        if (!write_sparse_at(file_.descriptor(), size_, bytes, name_)) {
            set_size(file_.descriptor(), size_ + bytes.size(), name_);
        }
    } catch (const Failure& failure) {
        if (failure.error_number() == ENOSPC || failure.error_number() == EDQUOT) {
            throw Failure(name_, "there is no room for it; set TMPDIR to a folder with more");
        }
        throw;
    }
    size_ += bytes.size();
}

std::size_t ScratchFile::read_at(std::uint64_t offset, std::span<std::byte> buffer) {
    return read_some_at(file_.descriptor(), offset, buffer, name_);
}

} // namespace huff::cli
