#include "archive/creating/tar_source.hpp"

#include "os/traits.hpp"
#include "text/escape.hpp"

#include <algorithm>

namespace huff::cli::tar {
namespace {

/// Small enough to be still in the cache when it is copied on.
constexpr std::size_t fragment_size = 128 * 1024;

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

TarSource::TarSource(FilesToAdd walk, const TarOptions& options, LeftOut left_out,
                     Problems& problems, Verbosity verbosity, Progress& progress)
    : walk_(std::move(walk)), options_(options), left_out_(std::move(left_out)),
      problems_(problems), verbosity_(verbosity), progress_(progress), buffer_(fragment_size) {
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
    const auto fragment = content_->next_fragment(buffer_);
    progress_.advance(fragment.size());
    if (!fragment.empty()) {
        writer_.write(fragment);
        return;
    }
    try {
        content_->verify();
    } catch (const FileChanged& change) {
        problems_.report(change);
        if (content_->has_shrunk()) {
            spoiled_.emplace(content_->status().inode, Spoilage::shrunk);
        }
    } catch (const FailedRead& failure) {
        problems_.report(failure);
        spoiled_.emplace(content_->status().inode, Spoilage::unreadable);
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
    const std::vector<Range> extents = std::move(member->extents);
    const Member stored = as_stored(std::move(*member));
    writer_.add(stored, stored.is_hard_link ? std::span<const Range>() : extents);
    if (stored.is_hard_link && content_) {
        progress_.advance(content_->status().size);
        content_.reset();
    }
    ++members_;
}

/// The member as the options have it. A later name of a file becomes a hard link.
Member TarSource::as_stored(NewMember file) {
    std::optional<std::string> earlier_name =
        options_.fixed_time ? std::nullopt : hard_links_.earlier_name(file.name, file.status);
    Member member = as_member(std::move(file));
    // A program that ignores the access control list must not open the file to more users.
    member.mode = member.extended.safe_mode(member.mode);
    if (earlier_name || !options_.metadata.with_xattrs) {
        member.extended = {};
    }
    if (earlier_name) {
        member.is_hard_link = true;
        member.link_target = std::move(*earlier_name);
        member.size = 0;
    }
    if (options_.fixed_time) {
        member.modified = {.seconds = *options_.fixed_time};
        member.user = member.group = {};
    } else if (options_.stores_owner_names) {
        accounts_.add_names(member);
    }
    return member;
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
        found.status.is_regular() ? &content_.emplace(found, !options_.fixed_time) : nullptr;
    NewMember member = describe_file(found, content, options_.metadata);
    for (const std::string& warning : member.warnings) {
        print_warning(found.path, warning);
    }
    return member;
}

bool TarSource::is_left_out(const FoundFile& found) {
    if (found.status.type == os::FileType::socket) {
        print_warning(found.path, "is a socket, which an archive cannot hold; not added");
        return true;
    }
    if (!os::traits.has_special_files && !found.status.is_regular() && !found.status.is_folder()) {
        print_warning(found.path,
                      found.status.is_symlink()
                          ? "is a link, which huff does not store on this system; not added, "
                            "unless --dereference is given"
                          : "is a device or a pipe; not added");
        return true;
    }
    if (left_out_.archive == found.status.inode) {
        print_warning(found.path, "is the archive itself; not added");
        return true;
    }
    if (left_out_.own_files.contains(found.status.inode)) {
        return true;
    }
    if (const auto spoiled = left_out_.spoiled.find(found.status.inode);
        spoiled != left_out_.spoiled.end()) {
        if (spoiled->second == Spoilage::shrunk) {
            throw FileChanged(found.path, "not added, as it shrank while it was read");
        }
        throw FailedRead(found.path, "not added, as it cannot be read to its end");
    }
    if (unchanged_ && unchanged_->has(found)) {
        // Its later names become hard links to the member that is there already.
        hard_links_.earlier_name(found.name, found.status);
        progress_.advance(found.status.regular_size().value_or(0));
        return true;
    }
    return false;
}

} // namespace huff::cli::tar
