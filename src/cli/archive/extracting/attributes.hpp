// Restoring a member's mode, time and owner.
#pragma once

#include "archive/reading/member.hpp"
#include "io/destination.hpp"

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace huff::cli::tar {

struct Owner {
    std::int64_t user = 0;
    std::int64_t group = 0;
};

struct Attributes {
    mode_t mode = 0;
    timespec modified{};
    std::optional<Owner> owner;

    /// The mode to create the file with, which lets in nobody who will be shut out in the end.
    [[nodiscard]] mode_t initial_mode() const;
};

/// Decides which attributes a member gets here.
class AttributePolicy {
public:
    /// Only `privileged` restores owners and set-id bits.
    explicit AttributePolicy(bool privileged) : privileged_(privileged) {}

    /// An owner's name counts if this system knows it, and otherwise the member's own number.
    Attributes attributes_of(const Member& member);

private:
    using KnownIds = std::map<std::string, std::optional<std::int64_t>>;

    bool privileged_;
    KnownIds users_;
    KnownIds groups_;
};

/// The first thing that the system refused. All others were still tried.
class Refusal {
public:
    /// Takes the result of a system call that was to restore `what`, and returns whether it did.
    bool check(int result, std::string_view what);

    /// Throws a Failure if anything was refused.
    void report(std::string_view name) const;

private:
    std::string_view what_;
    int error_ = 0;
};

[[nodiscard]] Refusal restore_attributes(int descriptor, const Attributes& attributes);

/// For what cannot be opened. A symlink is not followed, and has no mode.
[[nodiscard]] Refusal restore_attributes(const Destination& file, bool is_symlink,
                                         const Attributes& attributes);

/// chmod() that does not follow a symlink.
int change_mode_at(int folder, const char* leaf, mode_t mode);

} // namespace huff::cli::tar
