// From a member's headers to a Member.
#pragma once

#include "tar/handles.hpp"
#include "tar/member.hpp"
#include "tar/raw_headers.hpp"

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace huff::cli::tar {

/// The values of pax records by their keys.
using PaxValues = std::map<std::string, std::string, std::less<>>;

/// Applies the records that Member has fields for, and returns whether there were any.
bool update_values(PaxValues& values, const std::vector<PaxRecord>& records);

/// Joins libarchive's reading of the headers with the raw one. `values` are the global ones.
[[nodiscard]] Member describe_member(archive_entry* entry, const RawHeaders& headers,
                                     PaxValues values);

/// After a warning from libarchive: whether the member's name and content are still certain.
/// A warning does not say what it is about, and may have overwritten another, so this checks the
/// headers again.
[[nodiscard]] bool is_sound(const Member& member, const RawHeaders& headers);

} // namespace huff::cli::tar
