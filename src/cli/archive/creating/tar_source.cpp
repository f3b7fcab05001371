#include "archive/creating/tar_source.hpp"

#include "archive/creating/file_xattrs.hpp"
#include "ui/escape.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>

namespace huff::cli::tar {
namespace {

/// Small enough to be still in the cache when it is copied on.
constexpr std::size_t piece_size = 128 * 1024;

std::string read_symlink(const FoundFile& link) {
    std::array<char, PATH_MAX> target;
    const ssize_t size = ::readlinkat(link.folder, link.leaf.c_str(), target.data(), target.size());
    if (size < 0 || size == PATH_MAX) {
        link.fail("read", size < 0 ? errno : ENAMETOOLONG);
    }
    return {target.data(), static_cast<std::size_t>(size)};
}

} // namespace

void TarSource::Outlet::aim_at(std::span<std::byte> buffer) {
    room_ = buffer;
    write(std::exchange(put_aside_, {}));
}

void TarSource::Outlet::write(std::span<const std::byte> bytes) {
    const std::size_t fitting = std::min(bytes.size(), room_.size());
    std::copy_n(bytes.begin(), fitting, room_.begin());
    room_ = room_.subspan(fitting);
    const auto rest = bytes.subspan(fitting);
    put_aside_.insert(put_aside_.end(), rest.begin(), rest.end());
}

TarSource::TarSource(TreeWalk walk, const TarOptions& options,
                     std::vector<FileStatus> archive_files, Verbosity verbosity, Progress& progress)
    : walk_(std::move(walk)), options_(options), archive_files_(std::move(archive_files)),
      verbosity_(verbosity), progress_(progress), buffer_(piece_size) {}

std::size_t TarSource::read(std::span<std::byte> buffer) {
    outlet_.aim_at(buffer);
    while (outlet_.room() > 0 && !finished_) {
        if (content_) {
            continue_content();
        } else {
            start_member();
        }
    }
    return buffer.size() - outlet_.room();
}

void TarSource::continue_content() {
    const auto piece = content_->next_piece(buffer_);
    progress_.advance(piece.size());
    if (!piece.empty()) {
        writer_.write(piece);
        return;
    }
    try {
        content_->verify();
    } catch (const FileChanged& change) {
        report(change);
        ++changed_files_;
    } catch (const Failure& failure) {
        report(failure);
    }
    content_.reset();
}

void TarSource::start_member() {
    std::optional<NewMember> member = open_next_member();
    if (!member) {
        writer_.finish();
        finished_ = true;
        return;
    }
    if (verbosity_ == Verbosity::verbose) {
        print_note(printable(member->name));
    }
    if (!writer_.add(std::move(*member)) && content_) {
        progress_.advance(static_cast<std::uint64_t>(content_->status().st_size));
        content_.reset();
    }
    ++members_;
}

// All that can go wrong with a file is tried before its header is written.
std::optional<NewMember> TarSource::open_next_member() {
    for (;;) {
        try {
            std::optional<FoundFile> found = walk_.next();
            if (!found) {
                return std::nullopt;
            }
            if (!is_left_out(*found)) {
                return open_member(*found);
            }
        } catch (const FileChanged& change) {
            report(change);
            ++changed_files_;
            // A whole tree that is being deleted must not take its last backup with it.
            has_lost_root_ |= walk_.has_lost_root();
        } catch (const Failure& failure) {
            report(failure);
        }
    }
}

NewMember TarSource::open_member(const FoundFile& found) {
    NewMember member{.name = found.name, .status = found.status};
    std::optional<int> descriptor;
    if (S_ISREG(found.status.st_mode)) {
        const FileContent& content = content_.emplace(found, !options_.fixed_time);
        member.status = content.status();
        member.extents = content.extents();
        descriptor = content.descriptor();
    } else if (S_ISLNK(found.status.st_mode)) {
        member.symlink_target = read_symlink(found);
    }
    member.extended = read_extended_attributes(found, descriptor, !options_.stores_xattrs);
    return member;
}

bool TarSource::is_left_out(const FoundFile& found) const {
    if (S_ISSOCK(found.status.st_mode)) {
        print_warning(found.path, "is a socket, which an archive cannot hold; not added");
        return true;
    }
    const bool is_the_archive =
        std::any_of(archive_files_.begin(), archive_files_.end(),
                    [&](const FileStatus& file) { return is_same_file(file, found.status); });
    if (is_the_archive) {
        print_warning(found.path, "is the archive itself; not added");
    }
    return is_the_archive;
}

void TarSource::report(const Failure& failure) {
    print_error(failure.what());
    ++failures_;
}

} // namespace huff::cli::tar
