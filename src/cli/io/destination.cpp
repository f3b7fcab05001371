#include "io/destination.hpp"

#include "os/folder.hpp"
#include "os/interrupts.hpp"
#include "os/paths.hpp"

namespace huff::cli {
namespace {

os::Error make_undisturbed(const Destination::Make& make, os::Path path) {
    const os::DeferInterrupts defer;
    return make(path);
}

void check_naming(os::Error error, const std::string& name, bool replacing) {
    if (error == std::errc::file_exists && !replacing) {
        throw AlreadyExists(name);
    }
    check(error, name, replacing ? "replace" : "create");
}

} // namespace

void Destination::create(bool overwrite, const Make& make) const {
    if (const os::Error error = make(location()); error != std::errc::file_exists || !overwrite) {
        check_naming(error, name, false);
        return;
    }
    // Only a rename can replace a file atomically, and it needs a name to start from.
    const os::TemporaryName temporary(base, os::folder_of(path));
    check_naming(make_undisturbed(make, temporary.path()), name, true);
    rename_from(temporary, true);
}

void Destination::rename_from(const os::TemporaryName& temporary, bool overwrite) const {
    const auto rename = overwrite ? os::rename_over : os::rename_to_vacant;
    check_naming(rename(temporary.path(), location()), name, overwrite);
}

} // namespace huff::cli
