#include "io/output_file.hpp"

#include "failure.hpp"
#include "io/copy.hpp"
#include "io/input_file.hpp"
#include "io/metadata.hpp"
#include "io/sparse.hpp"
#include "ui/escape.hpp"
#include "ui/progress.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>

namespace huff::cli {

std::optional<int> descriptor_named_by(std::string_view path) {
    if (path == standard_stream || path == "/dev/stdout") {
        return STDOUT_FILENO;
    }
    if (path == "/dev/stderr") {
        return STDERR_FILENO;
    }
    if (path == "/dev/stdin") {
        return STDIN_FILENO;
    }
    for (const std::string_view prefix : {"/dev/fd/", "/proc/self/fd/"}) {
        if (path.starts_with(prefix)) {
            int number = 0;
            const char* const end = path.data() + path.size();
            const auto parsed = std::from_chars(path.data() + prefix.size(), end, number);
            if (parsed.ec == std::errc{} && parsed.ptr == end) {
                return number;
            }
        }
    }
    return std::nullopt;
}

OutputFile::OutputFile(const std::string& path, const OutputOptions& options)
    : name_(path == standard_stream ? stdout_name : path), options_(options) {
    if (const auto number = descriptor_named_by(path)) {
        write_in_place(Descriptor(::dup(*number)));
    } else {
        open_path(path);
    }
}

void OutputFile::open_path(const std::string& path) {
    mode_t mode = options_.is_private ? S_IRUSR | S_IWUSR : initial_mode(options_.source);
    FileStatus existing{};
    if (::lstat(path.c_str(), &existing) != 0) {
        if (errno != ENOENT || path.empty()) {
            throw Failure(name_, "create", errno);
        }
        pending_.emplace(path, mode);
        return;
    }

    const bool is_dangling_link = S_ISLNK(existing.st_mode) && ::stat(path.c_str(), &existing) != 0;
    if (!is_dangling_link) {
        refuse_source(existing);
        if (S_ISDIR(existing.st_mode)) {
            throw Failure(name_, "is a folder; name a file to write");
        }
        if (!S_ISREG(existing.st_mode)) {
            write_in_place(try_open(path, O_WRONLY));
            return;
        }
        // Piped data brings no mode of its own, and should not open up a private file.
        mode &= existing.st_mode | S_IRWXU;
    }
    if (!options_.force) {
        throw AlreadyExists(path);
    }
    pending_.emplace(path, mode);
}

void OutputFile::write_in_place(Descriptor stream) {
    if (!stream.is_open()) {
        throw Failure(name_, "open", errno);
    }
    stream_ = std::move(stream);
    const FileStatus status = status_of(stream_.get(), name_);
    refuse_source(status);
    if (S_ISFIFO(status.st_mode)) {
        widen_pipe(stream_.get());
    }
    is_terminal_ = S_ISCHR(status.st_mode) && ::isatty(stream_.get()) != 0;
    if (is_terminal_ && options_.compressed && !options_.force) {
        throw Failure(name_, "compressed data is not written to a terminal; redirect it, name an "
                             "output file, or use -f");
    }
}

void OutputFile::refuse_source(const FileStatus& output) const {
    // What is written to a terminal, a socket or /dev/null does not come back as input.
    const bool is_two_way = S_ISCHR(output.st_mode) || S_ISSOCK(output.st_mode);
    if (options_.source != nullptr && !is_two_way &&
        is_same_file(options_.source->status(), output)) {
        throw Failure(name_, fmt::format("is the same file as the input, {}; name another output",
                                         printable(options_.source->name())));
    }
}

void OutputFile::write(std::span<const std::byte> bytes) {
    const bool leaves_holes = options_.sparse && is_new_file();
    while (!bytes.empty()) {
        const Stretch stretch = leaves_holes ? first_stretch(size_, bytes) : Stretch{bytes.size()};
        if (stretch.is_hole) {
            ends_in_hole_ = true;
        } else {
            skip_hole();
            write_all(descriptor(), bytes.first(stretch.size), name_);
        }
        size_ += stretch.size;
        bytes = bytes.subspan(stretch.size);
    }
    if (progress_ != nullptr) {
        progress_->advance(0);
    }
}

void OutputFile::start_with_copy(int from, std::uint64_t size) {
    copy_bytes(from, descriptor(), 0, size, name_);
    size_ = size;
    if (::lseek(descriptor(), static_cast<off_t>(size_), SEEK_SET) < 0) {
        throw Failure(name_, "write", errno);
    }
}

void OutputFile::skip_hole() {
    if (ends_in_hole_ && ::lseek(descriptor(), static_cast<off_t>(size_), SEEK_SET) < 0) {
        throw Failure(name_, "write", errno);
    }
    ends_in_hole_ = false;
}

void OutputFile::commit() {
    if (!pending_) {
        stream_.close(name_);
        return;
    }
    if (ends_in_hole_) {
        set_size(descriptor(), size_, name_);
    }
    if (options_.source != nullptr && options_.source->is_regular()) {
        copy_metadata(*options_.source, descriptor(), name_);
    }
    if (options_.durable) {
        sync_to_disk(descriptor(), name_);
    }
    pending_->publish(options_.force);
    if (options_.durable) {
        sync_folder(folder_of(name_));
    }
}

void OutputFile::redirect(const std::string& path) {
    pending_->redirect(path);
    name_ = path;
}

void OutputFile::report_to(Progress& progress) {
    progress_ = &progress;
    if (is_terminal_) {
        progress.hide();
    }
}

int OutputFile::descriptor() const {
    return pending_ ? pending_->descriptor() : stream_.get();
}

} // namespace huff::cli
