#include "io/pending_file.hpp"

#include "failure.hpp"
#include "io/copy.hpp"
#include "os/folder.hpp"
#include "os/interrupts.hpp"
#include "os/metadata.hpp"
#include "os/paths.hpp"

#include <atomic>
#include <utility>

namespace huff::cli {
namespace {

/// Set once the system has refused to name a file, so that later files need not be copied.
std::atomic<bool> linking_is_refused = false;

} // namespace

PendingFile::PendingFile(Destination destination, os::Mode mode)
    : destination_(std::move(destination)) {
    if (!linking_is_refused) {
        file_ = std::move(
            *os::create_unnamed({destination_.base, os::folder_of(destination_.path)}, mode));
    }
    if (!file_.is_open()) {
        create_named(mode);
    }
}

void PendingFile::create_named(os::Mode mode) {
    temporary_.emplace(destination_.base, os::folder_of(destination_.path));
    const auto create_undisturbed = [&] {
        const os::DeferInterrupts defer;
        return os::create(temporary_->path(), mode);
    };
    file_ = checked(create_undisturbed(), destination_.name, "create");
}

void PendingFile::publish(bool overwrite) {
    {
        const os::BorrowedFile borrowed(file_);
        if (try_publish(overwrite)) {
            return;
        }
    }
    publish_copy(overwrite);
}

void PendingFile::publish_own(bool overwrite) {
    if (!try_publish(overwrite)) {
        publish_copy(overwrite);
    }
}

/// Returns false if the file has no name and the system refuses to give it one.
bool PendingFile::try_publish(bool overwrite) {
    if (temporary_) {
        check(file_.close(), destination_.name, "close");
        destination_.rename_from(*temporary_, overwrite);
        temporary_.reset();
        return true;
    }
    try {
        link_unnamed(overwrite);
        return true;
    } catch (const Failure& failure) {
        if (!file_.is_open() || !os::is_refusal_to_link(failure.error())) {
            throw;
        }
        return false;
    }
}

void PendingFile::publish_copy(bool overwrite) {
    linking_is_refused = true;
    const os::File unnamed = std::move(file_);
    create_named(os::private_mode);
    clone_file(unnamed, file_, destination_.name);
    // The caller may have synced the original.
    check(os::sync(file_), destination_.name, "sync");
    publish(overwrite);
}

void PendingFile::link_unnamed(bool overwrite) {
    destination_.create(overwrite, [&](os::Path path) {
        if (const os::Error error = os::link_unnamed(path, file_)) {
            return error;
        }
        // close() may report a failed write, which has to be known before an older file is
        // replaced.
        const os::Error error = file_.close();
        if (error) {
            static_cast<void>(os::remove_file(path));
        }
        return error;
    });
}

void sync_folder(const std::string& folder) {
    const os::Result<os::File> opened = os::open(folder, os::OpenFor::listing);
    if (opened.error() == std::errc::permission_denied) {
        // A folder that may be written but not read, such as a drop box, cannot be synced by
        // itself. Any file in it leads to its file system, which can.
        const PendingFile file_in_folder({.path = os::join(folder, "."), .name = folder},
                                         os::private_mode);
        check(os::sync_file_system(file_in_folder.handle()), folder, "sync");
    } else {
        check(opened ? os::sync_folder(*opened) : opened.error(), folder, "sync");
    }
}

} // namespace huff::cli
