// Giving a file its owner, mode, access control lists, extended attributes and times.
//
// Every command does that through apply_metadata(), because a wrong order would let the wrong
// people in for a moment, or undo an earlier step.
#pragma once

#include "os/acl.hpp"
#include "os/attributes.hpp"

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace huff::cli::os {

/// The metadata that few files have.
struct ExtendedMetadata {
    Acl access_acl{};
    Acl default_acl{}; ///< What a folder hands down to new files.
    std::map<std::string, std::string> xattrs{};
};

/// What is not set here is left as it is.
struct Metadata {
    FileType type = FileType::regular;
    /// It must be safe without the access control list, which widens it if that can be set.
    Mode mode = private_mode;
    /// Without this, a list that the folder has handed down is removed where `extended` has none.
    bool keeps_local_acls = false;
    /// If the group is refused, the file then gets no list, and a mode that is safe in any group.
    bool narrows_for_other_group = false;
    std::optional<std::int64_t> user{};
    std::optional<std::int64_t> group{};
    std::optional<Time> accessed{}; ///< It is set only together with `modified`.
    std::optional<Time> modified{};
    std::shared_ptr<const ExtendedMetadata> extended{};

    /// The mode to create the file with, which lets in nobody who will be shut out in the end.
    [[nodiscard]] Mode initial_mode() const;
};

/// Something that the system would not set.
struct Refusal {
    enum class Attribute { user, group, mode, acl, xattr, time };

    Attribute attribute;
    Error error;
    std::string xattr_name{};
};

/// Sets all that it can, and returns the rest in the order in which it was tried.
[[nodiscard]] std::vector<Refusal> apply_metadata(const Subject& subject, const Metadata& metadata);

/// Whether the owner of a file may set an extended attribute of this name without any privilege.
[[nodiscard]] bool is_user_xattr(std::string_view name);

/// In another group, anyone may move between "group" and "others", so both get only the rights
/// that both had.
[[nodiscard]] Mode mode_for_any_group(Mode mode);

/// A process may have the right to give a file away (CAP_CHOWN), yet not the right to link, rename
/// or change another's (CAP_FOWNER). Such a process owns the file again while this object lives.
/// For any other, nothing changes.
class BorrowedFile {
public:
    /// `file` may be closed meanwhile.
    explicit BorrowedFile(Handle file);
    BorrowedFile(const BorrowedFile&) = delete;
    BorrowedFile& operator=(const BorrowedFile&) = delete;
    ~BorrowedFile();

private:
    File file_; ///< Open only if the file is borrowed.
    std::uint32_t owner_ = 0;
};

} // namespace huff::cli::os
