#include "archive/archive_input.hpp"

#include "heap.hpp"
#include "threads.hpp"

#include <huff/huff.hpp>

namespace huff::cli::tar {

ArchiveInput::ArchiveInput(InputFile& file, Access access, unsigned threads) : file_(file) {
    file.refuse_terminal();
    threads = thread_count(threads);
    prefer_huge_pages(threads);
    if (access == Access::parts && open_index()) {
        members_.emplace(*indexed_, 0, file.name());
    } else if (threads > 1 && file.is_seekable()) {
        decoder_.emplace(file, Options{.threads = threads - 1});
        read_ahead_.emplace(*decoder_);
        members_.emplace(*read_ahead_, file.name());
    } else {
        decoder_.emplace(file, Options{.threads = threads});
        members_.emplace(*decoder_, file.name());
    }
}

std::unique_ptr<TarReader> ArchiveInput::reread_from(std::uint64_t offset) {
    return open_index() ? std::make_unique<TarReader>(*indexed_, offset, file_.name()) : nullptr;
}

bool ArchiveInput::open_index() {
    if (indexed_ || !file_.is_seekable()) {
        return indexed_.has_value();
    }
    try {
        indexed_.emplace(file_);
        return true;
    } catch (const Error&) {
        // Reading in order meets the same fault, but only after the members that are still good.
        return false;
    }
}

} // namespace huff::cli::tar
