// How reading, writing and salvaging a tar fail.
//
// The folder tar/ is a library of its own, over sources and sinks. It opens no file, prints nothing
// and knows no command line, so its errors give the cause and leave the advice to the caller.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace huff::cli::tar {

enum class Fault {
    no_tar,
    damaged,
    no_member_left, ///< Salvage has found none.
    cannot_store,   ///< The format has no room for something about a member.
    library,        ///< libarchive is missing or unusable.
};

/// what() is the cause, and is safe to print.
class TarError : public std::runtime_error {
public:
    TarError(Fault fault, const std::string& cause, std::string subject = {})
        : std::runtime_error(cause), fault_(fault), subject_(std::move(subject)) {}

    [[nodiscard]] Fault fault() const { return fault_; }
    /// The raw name of what the cause is about. Empty if that is the tar as a whole.
    [[nodiscard]] const std::string& subject() const { return subject_; }

private:
    Fault fault_;
    std::string subject_;
};

} // namespace huff::cli::tar
