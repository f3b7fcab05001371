#include "io/input_file.hpp"

#include "failure.hpp"
#include "io/pending_file.hpp"
#include "ui/progress.hpp"

#include <huff/huff.hpp>
#include <huff/salvage.hpp>

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <vector>

namespace huff::cli {
namespace {

/// The errors with which Linux reports a bad sector, or a block whose checksum fails.
bool is_fault_of_medium(int error_number) {
    return error_number == EIO || error_number == EBADMSG || error_number == EILSEQ;
}

std::string temporary_folder() {
    const char* const folder = std::getenv("TMPDIR");
    return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

} // namespace

InputFile::InputFile(const std::string& path)
    : is_stdin_(path == standard_stream), name_(input_name(path)),
      file_(is_stdin_ ? Descriptor(::dup(STDIN_FILENO)) : try_open(path, O_RDONLY)) {
    if (!file_.is_open()) {
        throw Failure(name_, "open", errno);
    }
    status_ = status_of(file_.get(), name_);
    if (S_ISDIR(status_.st_mode)) {
        throw Failure(name_, "is a folder; name a file in it");
    }
    if (S_ISFIFO(status_.st_mode)) {
        widen_pipe(file_.get());
    } else if (is_stdin_) {
        start_ = static_cast<std::uint64_t>(std::max<off_t>(::lseek(file_.get(), 0, SEEK_CUR), 0));
    }
}

InputFile::InputFile(Descriptor file, std::string name)
    : is_stdin_(false), name_(std::move(name)), file_(std::move(file)),
      status_(status_of(file_.get(), name_)) {}

InputFile::~InputFile() = default;

std::size_t InputFile::read(std::span<std::byte> buffer) {
    return counted(read_some(data_descriptor(), buffer, name_));
}

bool InputFile::readable_within(std::chrono::milliseconds timeout) {
    if (copy_ || is_regular() || S_ISBLK(status_.st_mode)) {
        return true;
    }
    pollfd request{.fd = file_.get(), .events = POLLIN, .revents = 0};
    const int ready = ::poll(&request, 1, static_cast<int>(timeout.count()));
    // If poll() itself fails, reading is the only way to go on.
    return ready > 0 || (ready < 0 && errno != EINTR);
}

std::optional<std::uint64_t> InputFile::reread_position() {
    const off_t position = is_regular() ? ::lseek(data_descriptor(), 0, SEEK_CUR) : -1;
    // A file with a made-up size, as in /proc, may differ with every reading.
    if (position < 0 || !is_seekable()) {
        return std::nullopt;
    }
    return static_cast<std::uint64_t>(position);
}

std::size_t InputFile::reread_at(std::uint64_t position, std::span<std::byte> buffer) {
    return read_some_at(data_descriptor(), position, buffer, name_);
}

std::uint64_t InputFile::size() {
    if (!is_seekable()) {
        throw Failure(name_, "seek", ESPIPE);
    }
    return *size_;
}

std::size_t InputFile::read_at(std::uint64_t offset, std::span<std::byte> buffer) {
    return counted(read_sectors(data_descriptor(), start_ + offset, buffer));
}

std::size_t InputFile::read_sectors(int descriptor, std::uint64_t offset,
                                    std::span<std::byte> buffer) const {
    try {
        return read_some_at(descriptor, offset, buffer, name_);
    } catch (const Failure& failure) {
        if (expects_bad_sectors_ && is_fault_of_medium(failure.error_number())) {
            throw UnreadableError(std::generic_category().message(failure.error_number()));
        }
        throw;
    }
}

bool InputFile::is_seekable() {
    if (!size_) {
        size_ = measure();
    }
    return size_.has_value();
}

std::optional<std::uint64_t> InputFile::measure() const {
    off_t end = status_.st_size;
    if (S_ISBLK(status_.st_mode)) {
        const off_t position = ::lseek(file_.get(), 0, SEEK_CUR);
        end = ::lseek(file_.get(), 0, SEEK_END);
        if (end < 0 || ::lseek(file_.get(), position, SEEK_SET) < 0) {
            throw Failure(name_, "seek", errno);
        }
    } else if (!is_regular()) {
        return std::nullopt;
    }
    // A size is believed if the last byte is there: /proc claims 0 and has more, /sys claims
    // 4096 and has less.
    const auto claimed = static_cast<std::uint64_t>(end);
    std::byte last{};
    try {
        const std::size_t found =
            read_sectors(file_.get(), claimed == 0 ? 0 : claimed - 1, {&last, 1});
        if ((found == 0) != (claimed == 0)) {
            return std::nullopt;
        }
    } catch (const UnreadableError&) {
        // Only a real file has bad sectors, so its size is real too.
    }
    return claimed - std::min(start_, claimed);
}

void InputFile::make_seekable() {
    if (is_seekable()) {
        return;
    }
    const std::string copy_name = temporary_folder() + "/(copy of the input)";
    auto copy = std::make_unique<PendingFile>(copy_name, S_IRUSR | S_IWUSR);
    std::vector<std::byte> buffer(256 * 1024);
    std::uint64_t copied = 0;
    while (const std::size_t count = read(buffer)) {
        write_all(copy->descriptor(), std::span(buffer).first(count), copy_name);
        copied += count;
    }
    if (::lseek(copy->descriptor(), 0, SEEK_SET) != 0) {
        throw Failure(copy_name, "seek", errno);
    }
    copy_ = std::move(copy);
    start_ = 0;
    size_ = copied;
}

void InputFile::refuse_terminal() const {
    if (S_ISCHR(status_.st_mode) && ::isatty(file_.get()) != 0) {
        throw Failure(name_, "compressed data is not read from a terminal; name a file, or see "
                             "'huff --help'");
    }
}

bool InputFile::has_changed() const {
    return is_regular() && was_modified(status_, status_of(file_.get(), name_));
}

int InputFile::data_descriptor() const {
    return copy_ ? copy_->descriptor() : file_.get();
}

std::size_t InputFile::counted(std::size_t bytes) {
    if (progress_ != nullptr) {
        progress_->advance(bytes);
    }
    return bytes;
}

bool starts_like_huff(InputFile& input) {
    std::array<std::byte, magic_size> head{};
    std::size_t filled = 0;
    while (filled < head.size()) {
        const std::size_t count = input.read_at(filled, std::span(head).subspan(filled));
        if (count == 0) {
            return false;
        }
        filled += count;
    }
    return has_magic(head);
}

std::optional<std::uint64_t> expected_size(const std::string& path) {
    FileStatus status{};
    const int result =
        path == standard_stream ? ::fstat(STDIN_FILENO, &status) : ::stat(path.c_str(), &status);
    return result == 0 ? regular_size(status) : std::nullopt;
}

} // namespace huff::cli
