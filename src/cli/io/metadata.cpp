#include "io/metadata.hpp"

#include "os/accounts.hpp"
#include "ui/messages.hpp"

#include <fmt/core.h>

namespace huff::cli {
namespace {

constexpr os::Mode read_write_for_all = 0666;

} // namespace

os::Mode initial_mode(const InputFile* source) {
    if (source != nullptr && source->is_regular()) {
        return os::private_mode;
    }
    // A pipe's own mode says nothing of its data: the shell's <(...) is always private.
    if (source == nullptr || source->is_stdin() || source->status().type == os::FileType::fifo) {
        return read_write_for_all;
    }
    return (os::mode_for_any_group(source->status().mode) & read_write_for_all) |
           os::owner_may_write;
}

void copy_metadata(const InputFile& source, os::Handle output, std::string_view output_name) {
    const os::Result<os::Acl> acl = access_acl_of(source.handle());
    os::Metadata metadata = access_like(source.status(), *acl);
    if (!acl) {
        metadata.mode &= os::owner_rights; // There may be a list that shuts people out.
    }
    metadata.accessed = source.status().accessed;
    metadata.modified = source.status().modified;
    for (const os::Refusal& refusal : os::apply_metadata(output, metadata)) {
        const bool is_time = refusal.attribute == os::Refusal::Attribute::time;
        // Where the file system is the cause, a warning for every file would be noise.
        if ((is_time || refusal.attribute == os::Refusal::Attribute::mode) &&
            !is_beyond_file_system(refusal.error)) {
            print_warning(output_name,
                          fmt::format("cannot copy the source's {}: {}",
                                      is_time ? "time" : "permissions", refusal.error.message()));
        }
    }
}

os::Metadata access_like(const os::Status& source, os::Acl acl,
                         std::map<std::string, std::string> xattrs) {
    // Under a list, the group bits of a mode are only a limit on its entries. Copied without it,
    // they could admit the whole group.
    os::Metadata metadata{.mode = source.mode & (acl.empty() ? os::all_rights : os::owner_rights),
                          .narrows_for_other_group = true,
                          .group = source.group};
    if (source.user != os::current_user()) {
        metadata.user = source.user;
    }
    metadata.extended = std::make_shared<os::ExtendedMetadata>(
        os::ExtendedMetadata{.access_acl = std::move(acl), .xattrs = std::move(xattrs)});
    return metadata;
}

os::Result<os::Acl> access_acl_of(os::Handle file) {
    const os::Result<std::string> bytes = os::get_xattr(file, os::access_acl_xattr);
    if (os::is_absent_xattr(bytes.error())) {
        return os::Acl();
    }
    if (std::optional<os::Acl> acl = os::parse_acl_xattr(*bytes)) {
        return std::move(*acl);
    }
    return bytes ? std::make_error_code(std::errc::invalid_argument) : bytes.error();
}

std::map<std::string, std::string> xattrs_of(os::Handle file) {
    std::map<std::string, std::string> xattrs;
    const os::Result<std::vector<std::string>> names = os::xattr_names(file);
    for (const std::string& name : *names) {
        if (auto value = os::get_xattr(file, name.c_str()); value && name != os::access_acl_xattr) {
            xattrs[name] = std::move(*value);
        }
    }
    return xattrs;
}

bool is_beyond_file_system(os::Error error) {
    return error == std::errc::operation_not_permitted || os::is_unsupported(error);
}

os::Error why_rights_differ(os::Handle file, const os::Metadata& wanted,
                            const std::vector<os::Refusal>& refusals) {
    // A file system that has no modes refuses to set one, but gives every file the same.
    const auto has_mode_anyway = [&] {
        const os::Result<os::Status> now = os::status(file);
        return now && now->mode == os::mode_with_acl(wanted.mode, wanted.extended->access_acl);
    };
    for (const os::Refusal& refusal : refusals) {
        if (refusal.attribute == os::Refusal::Attribute::acl ||
            (refusal.attribute == os::Refusal::Attribute::mode && !has_mode_anyway())) {
            return refusal.error;
        }
    }
    return {};
}

} // namespace huff::cli
