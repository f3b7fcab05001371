#include "io/input_file.hpp"

#include "failure.hpp"
#include "io/checked_calls.hpp"
#include "io/pending_file.hpp"
#include "names.hpp"
#include "os/console.hpp"
#include "os/paths.hpp"
#include "ui/progress.hpp"

#include <huff/huff.hpp>
#include <huff/salvage.hpp>

#include <algorithm>
#include <array>
#include <vector>

namespace huff::cli {

InputFile::InputFile(const std::string& path)
    : is_stdin_(path == standard_stream), name_(input_name(path)),
      file_(checked(is_stdin_ ? os::duplicate(os::standard_input())
                              : os::open(path, os::OpenFor::reading),
                    name_, "open")),
      status_(status_of(file_, name_)) {
    if (status_.is_folder()) {
        throw Failure(name_, "is a folder; name a file in it");
    }
    if (status_.type == os::FileType::fifo) {
        os::widen_pipe(file_);
    } else if (is_stdin_) {
        start_ = *os::position(file_);
    }
}

InputFile::InputFile(os::File file, std::string name)
    : is_stdin_(false), name_(std::move(name)), file_(std::move(file)),
      status_(status_of(file_, name_)) {}

InputFile::~InputFile() = default;

std::size_t InputFile::read(std::span<std::byte> buffer) {
    return counted(read_some(data_handle(), buffer, name_));
}

bool InputFile::readable_within(std::chrono::milliseconds timeout) {
    return copy_ || is_regular() || status_.type == os::FileType::block_device ||
           os::wait_for_input(file_, timeout);
}

std::optional<std::uint64_t> InputFile::reread_position() {
    // A file with a made-up size, as in /proc, may differ with every reading.
    if (!is_regular() || !is_seekable()) {
        return std::nullopt;
    }
    const os::Result<std::uint64_t> position = os::position(data_handle());
    return position ? std::optional(*position) : std::nullopt;
}

std::size_t InputFile::reread_at(std::uint64_t position, std::span<std::byte> buffer) {
    return read_some_at(data_handle(), position, buffer, name_);
}

std::uint64_t InputFile::size() {
    if (!is_seekable()) {
        throw Failure(name_, "seek", std::make_error_code(std::errc::invalid_seek));
    }
    return *size_;
}

std::size_t InputFile::read_at(std::uint64_t offset, std::span<std::byte> buffer) {
    return counted(read_sectors(start_ + offset, buffer));
}

std::size_t InputFile::read_sectors(std::uint64_t offset, std::span<std::byte> buffer) const {
    const os::Result<std::size_t> count = os::read_at(data_handle(), offset, buffer);
    if (expects_bad_sectors_ && os::is_bad_sector(count.error())) {
        throw UnreadableError(count.error().message());
    }
    return checked(count, name_, "read");
}

bool InputFile::is_seekable() {
    if (!size_) {
        size_ = measure();
    }
    return size_.has_value();
}

std::optional<std::uint64_t> InputFile::measure() const {
    const bool is_block_device = status_.type == os::FileType::block_device;
    if (!is_regular() && !is_block_device) {
        return std::nullopt;
    }
    // A size is believed if the last byte is there: /proc claims 0 and has more, /sys claims
    // 4096 and has less.
    const std::uint64_t claimed =
        is_block_device ? checked(os::device_size(file_), name_, "seek") : status_.size;
    std::byte last{};
    try {
        const std::size_t found = read_sectors(claimed == 0 ? 0 : claimed - 1, {&last, 1});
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
    const std::string copy_name = os::temporary_folder() + "/(copy of the input)";
    auto copy = std::make_unique<PendingFile>(copy_name, os::private_mode);
    std::vector<std::byte> buffer(256 * 1024);
    std::uint64_t copied = 0;
    while (const std::size_t count = read(buffer)) {
        write_all(copy->handle(), std::span(buffer).first(count), copy_name);
        copied += count;
    }
    check(os::seek(copy->handle(), 0), copy_name, "seek");
    copy_ = std::move(copy);
    start_ = 0;
    size_ = copied;
}

void InputFile::refuse_terminal() const {
    if (os::is_terminal(file_)) {
        throw Failure(name_, "compressed data is not read from a terminal; name a file, or see "
                             "'huff --help'");
    }
}

bool InputFile::has_changed() const {
    return is_regular() && status_of(file_, name_).was_modified_since(status_);
}

void InputFile::close() {
    check(file_.close(), name_, "close");
}

os::Handle InputFile::data_handle() const {
    return copy_ ? copy_->handle() : file_;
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
    return (path == standard_stream ? os::status(os::standard_input()) : os::status(path))
        ->regular_size();
}

} // namespace huff::cli
