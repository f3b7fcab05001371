// What the levels mean. block/effort.hpp explains each setting.
#pragma once

#include "block/effort.hpp"

#include <huff/options.hpp>

namespace huff::detail {

const Effort& effort_of(Level level);

/// The transforms that the level has, less those that the other options rule out.
KindSet transforms_for(const Options& options);

/// The oldest format version that has everything the encoder may write with `options`.
unsigned format_version_for(const Options& options);

} // namespace huff::detail
