#include "io/copy.hpp"

#include "failure.hpp"
#include "io/checked_calls.hpp"
#include "io/metadata.hpp"
#include "os/metadata.hpp"

#include <algorithm>
#include <vector>

namespace huff::cli {
namespace {

void clone_metadata(os::Handle from, const os::Status& source, os::Handle to,
                    std::string_view name) {
    os::Metadata metadata =
        access_like(source, checked(access_acl_of(from), name, "read its access control list"),
                    xattrs_of(from));
    metadata.mode |= source.mode & ~os::all_rights;
    metadata.accessed = source.accessed;
    metadata.modified = source.modified;
    // Some file systems refuse even to set the owner that a file has already.
    const os::Status created = status_of(to, name);
    if (created.user == source.user && created.group == source.group) {
        metadata.user = metadata.group = std::nullopt;
    }
    const std::vector<os::Refusal> refusals = os::apply_metadata(to, metadata);
    for (const os::Refusal& refusal : refusals) {
        using enum os::Refusal::Attribute;
        if (refusal.attribute == user || refusal.attribute == group) {
            throw Failure(name, "set the owner", refusal.error);
        }
        if (refusal.attribute == time && !is_beyond_file_system(refusal.error)) {
            throw Failure(name, "set the time", refusal.error);
        }
    }
    check(why_rights_differ(to, metadata, refusals), name, "set the permissions");
}

} // namespace

void copy_bytes(os::Handle from, os::Handle to, std::uint64_t start, std::uint64_t end,
                std::string_view name) {
    constexpr std::uint64_t buffer_size = 256 * 1024;
    std::vector<std::byte> buffer;
    for (start = os::copy_in_kernel(from, to, start, end); start < end; start += buffer.size()) {
        buffer.resize(static_cast<std::size_t>(std::min(end - start, buffer_size)));
        buffer.resize(read_some_at(from, start, buffer, name));
        if (buffer.empty()) {
            throw Failure(name, "shrank while it was copied; try again once nothing writes to it");
        }
        write_all_at(to, start, buffer, name);
    }
}

void clone_file(os::Handle from, os::Handle to, std::string_view name) {
    const os::Status source = status_of(from, name);
    for (const Range& extent :
         os::data_extents(from, source).value_or(std::vector{Range{0, source.size}})) {
        copy_bytes(from, to, extent.offset, extent.offset + extent.length, name);
    }
    check(os::set_size(to, source.size), name, "write");
    clone_metadata(from, source, to, name);
}

} // namespace huff::cli
