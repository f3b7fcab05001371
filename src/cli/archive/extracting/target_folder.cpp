#include "archive/extracting/target_folder.hpp"

#include "failure.hpp"
#include "io/checked_calls.hpp"
#include "os/accounts.hpp"
#include "os/folder.hpp"
#include "os/names.hpp"
#include "tar/member_names.hpp"
#include "text/escape.hpp"
#include "ui/messages.hpp"

#include <fmt/core.h>

#include <utility>

namespace huff::cli::tar {
namespace {

/// The key of a folder in `own_folders_`. The top one must sort before all others, which "." does
/// not: "-x" comes earlier.
std::string key_of(std::string_view name) {
    return std::string(name == top_folder ? "" : name);
}

[[noreturn]] void refuse_symlink(std::string_view member, std::string_view link) {
    throw Failure(member, fmt::format("not extracted, as {} is a symlink and could lead outside; "
                                      "remove the link or extract elsewhere with -C",
                                      printable(link)));
}

/// Under a short name, a member would replace a file of another name, or enter its folder.
void refuse_short_name(std::string_view member, os::Path path) {
    if (os::is_short_name(path)) {
        throw Failure(member, fmt::format("not extracted, as {} is the short name of another file "
                                          "here; extract it by name into another folder, with -C",
                                          printable(path.text)));
    }
}

} // namespace

TargetFolder::TargetFolder(const std::string& path, bool force, const os::Status& archive_file)
    : force_(force), archive_file_(archive_file), current_name_(top_folder) {
    if (checked(os::make_folders(path), path, "create")) {
        own_folders_[key_of(top_folder)];
    }
    current_ = top_ =
        std::make_shared<os::File>(checked(os::open(path, os::OpenFor::searching), path, "open"));
}

Place TargetFolder::place_of(const std::string& name) {
    SplitName split(name);
    const Folder folder = open(split.folder, name);
    refuse_short_name(name, {*folder, split.leaf});
    return {folder, {.base = *folder, .path = std::move(split.leaf), .name = name}};
}

TargetFolder::Folder TargetFolder::open(const std::string& folder, std::string_view member) {
    if (folder == current_name_) {
        return current_;
    }
    const std::vector<std::string_view> leaves = components(folder);
    if (leaves.size() > max_depth) {
        throw Failure(member, fmt::format("not extracted, as it lies over {} folders deep; "
                                          "'tar -I huff' can rename members",
                                          max_depth));
    }
    if (!folder.starts_with(current_name_ + '/')) {
        current_ = top_;
        current_name_ = top_folder;
    }
    for (const std::string_view leaf :
         std::span(leaves).subspan(components(current_name_).size())) {
        std::string name = child_name(current_name_, leaf);
        current_ =
            std::make_shared<os::File>(open_child(*current_, std::string(leaf), name, member));
        current_name_ = std::move(name);
    }
    return current_;
}

os::File TargetFolder::open_child(os::Handle parent, const std::string& leaf,
                                  const std::string& name, std::string_view member) {
    const os::Path path(parent, leaf);
    refuse_short_name(member, path);
    if (force_) {
        unlock(parent, leaf, name);
    }
    os::Result<os::File> child = os::open(path, os::OpenFor::searching, os::Symlink::itself);
    if (os::is_missing(child.error())) {
        if (const os::Error error = os::make_folder(path, os::all_rights); !error) {
            own_folders_[name];
        } else if (error != std::errc::file_exists) {
            throw Failure(member, "create the folder " + printable(name), error);
        }
        child = os::open(path, os::OpenFor::searching, os::Symlink::itself);
    }
    if (child) {
        return std::move(*child);
    }
    if (os::status(path, os::Symlink::itself)->is_symlink()) {
        refuse_symlink(member, name);
    }
    throw Failure(member, "open the folder " + printable(name), child.error());
}

/// Makes a read-only folder of the user's writable. A failure needs no report here, since each
/// member in the folder will then fail with its cause.
void TargetFolder::unlock(os::Handle parent, const std::string& leaf, const std::string& name) {
    const os::Path path(parent, leaf);
    const os::Status status = *os::status(path, os::Symlink::itself);
    const os::Mode mode = status.mode;
    if (!status.is_folder() || (mode & os::owner_rights) == os::owner_rights ||
        status.user != os::current_user()) {
        return;
    }
    if (!os::set_mode({path, os::Symlink::itself}, mode | os::owner_rights)) {
        const auto [entry, is_new] = own_folders_.try_emplace(key_of(name));
        entry->second.existed |= is_new;
        entry->second.mode_before_unlocking = mode;
    }
}

void TargetFolder::check_vacancy(const Destination& destination, bool overwrite) const {
    const std::string& name = destination.name;
    const os::Result<os::Status> found = os::status(destination.location(), os::Symlink::itself);
    if (os::is_missing(found.error())) {
        return;
    }
    const os::Status existing = checked(found, name, "create");
    if (existing.is_folder()) {
        throw Failure(name, "not extracted, as a folder has that name; move the folder away");
    }
    check_replaceable(name, existing, overwrite);
}

void TargetFolder::check_replaceable(const std::string& name, const os::Status& existing,
                                     bool overwrite) const {
    if (existing.inode == archive_file_.inode) {
        throw Failure(name, "not extracted, as it would replace the archive; use -C");
    }
    if (!overwrite) {
        throw AlreadyExists(name);
    }
}

void TargetFolder::add_folder(const std::string& name, const Attributes& attributes,
                              bool overwrite) {
    const Place place = place_of(name);
    const os::Path path = place.destination.location();
    const os::Result<os::Status> existing = os::status(path, os::Symlink::itself);
    if (existing->is_folder()) {
        if (force_) {
            unlock(path.base, place.destination.path, name);
        }
        if (overwrite || own_folders_.contains(key_of(name))) {
            const auto [entry, is_new] = own_folders_.try_emplace(key_of(name));
            Deferred& deferred = entry->second;
            // A folder that was here before is the user's, and so are any lists that it has.
            deferred.existed |= is_new;
            deferred.attributes = attributes;
        }
        return;
    }
    if (existing) {
        if (existing->is_symlink()) {
            refuse_symlink(name, name);
        }
        check_replaceable(name, *existing, overwrite);
        check(os::remove_file(path), name, "replace");
    }
    check(os::make_folder(path, attributes.metadata.initial_mode() | os::owner_rights), name,
          "create");
    own_folders_[name].attributes = attributes;
}

std::optional<os::FileType> TargetFolder::type_of(const std::string& name) {
    const Place place = place_of(name);
    const auto status = os::status(place.destination.location(), os::Symlink::itself);
    return status ? std::optional(status->type) : std::nullopt;
}

bool TargetFolder::has_created(const std::string& name) const {
    const auto folder = own_folders_.find(name);
    return folder != own_folders_.end() && !folder->second.existed;
}

std::vector<std::string> TargetFolder::contents_of(const std::string& folder) {
    std::vector<std::string> names =
        checked(os::list_folder(open_to_read(folder, "read")), folder, "read");
    for (std::string& name : names) {
        name = child_name(folder, name);
    }
    return names;
}

void TargetFolder::remove(const std::string& name) {
    // This also moves `current_` to the parent, so it cannot be the folder that goes.
    const Place place = place_of(name);
    const os::Path path = place.destination.location();
    check(has_created(name) ? os::remove_folder(path) : os::remove_file(path), name, "replace");
    own_folders_.erase(name);
}

os::File TargetFolder::open_to_read(const std::string& folder, std::string_view action) {
    const Place place = place_of(folder);
    return checked(
        os::open(place.destination.location(), os::OpenFor::listing, os::Symlink::itself), folder,
        action);
}

std::size_t TargetFolder::finish() {
    std::size_t failures = 0;
    for (const auto& [key, deferred] : std::exchange(own_folders_, {})) {
        try {
            if (deferred.attributes || deferred.mode_before_unlocking) {
                apply(normalized_name(key), deferred);
            }
        } catch (const Failure& failure) {
            print_error(failure.what());
            ++failures;
        }
    }
    return failures;
}

void TargetFolder::apply(const std::string& name, const Deferred& deferred) {
    const os::File folder = open_to_read(name, "restore its mode and time");
    if (!deferred.attributes) {
        check(os::set_mode(folder, *deferred.mode_before_unlocking), name,
              "make it read-only again");
        return;
    }
    Attributes attributes = *deferred.attributes;
    attributes.metadata.keeps_local_acls |= deferred.existed;
    if (!attributes.metadata.user) {
        // A shared folder hands its set-group-id bit down, which is not the archive's to take away.
        attributes.metadata.mode |= status_of(folder, name).mode & os::set_group_id_bit;
    }
    attributes.restore(folder, name);
}

} // namespace huff::cli::tar
