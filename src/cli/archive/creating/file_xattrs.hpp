// Reading the access control lists and extended attributes of a file that is to be archived.
#pragma once

#include "archive/creating/tree_walk.hpp"
#include "archive/extended_attributes.hpp"

#include <optional>

namespace huff::cli::tar {

/// `descriptor` is the file's, if it is open. With `only_access_acl`, this reads only the list
/// that decides who may use the file. What cannot be read or stored is left out, with a warning.
[[nodiscard]] ExtendedAttributes read_extended_attributes(const FoundFile& found,
                                                          std::optional<int> descriptor,
                                                          bool only_access_acl);

} // namespace huff::cli::tar
