#include "archive/creating/tar_source.hpp"

#include "ui/escape.hpp"

#include <algorithm>

namespace huff::cli::tar {
namespace {

/// Small enough to be still in the cache when it is copied on.
constexpr std::size_t piece_size = 128 * 1024;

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

TarSource::TarSource(TreeWalk walk, const TarOptions& options, LeftOut left_out, Problems& problems,
                     Verbosity verbosity, Progress& progress)
    : walk_(std::move(walk)), options_(options), left_out_(std::move(left_out)),
      problems_(problems), verbosity_(verbosity), progress_(progress), buffer_(piece_size) {
    if (left_out_.stored != nullptr) {
        unchanged_.emplace(*left_out_.stored, options.metadata, options.follows_symlinks);
    }
}

bool TarSource::start() {
    start_member();
    return !finished_;
}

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
        problems_.report(change);
    } catch (const FailedRead& failure) {
        problems_.report(failure);
        spoiled_.insert(inode_of(content_->status()));
    } catch (const Failure& failure) {
        problems_.report_error(failure);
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
            // A whole tree that is being deleted must not take its last backup with it.
            if (walk_.has_lost_root()) {
                problems_.report_error(change);
            } else {
                problems_.report(change);
            }
        } catch (const FailedRead& failure) {
            problems_.report(failure);
        } catch (const Failure& failure) {
            problems_.report_error(failure);
        }
    }
}

NewMember TarSource::open_member(const FoundFile& found) {
    const FileContent* const content =
        S_ISREG(found.status.st_mode) ? &content_.emplace(found, !options_.fixed_time) : nullptr;
    NewMember member = describe_file(found, content, options_.metadata);
    for (const std::string& warning : member.warnings) {
        print_warning(found.path, warning);
    }
    return member;
}

bool TarSource::is_left_out(const FoundFile& found) {
    if (S_ISSOCK(found.status.st_mode)) {
        print_warning(found.path, "is a socket, which an archive cannot hold; not added");
        return true;
    }
    if (left_out_.archives.contains(inode_of(found.status))) {
        print_warning(found.path, "is the archive itself; not added");
        return true;
    }
    if (left_out_.unreadable.contains(inode_of(found.status))) {
        throw FailedRead(found.path, "not added, as it cannot be read to its end");
    }
    if (unchanged_ && unchanged_->has(found)) {
        writer_.note_stored(found.name, found.status);
        progress_.advance(regular_size(found.status).value_or(0));
        return true;
    }
    return false;
}

} // namespace huff::cli::tar
