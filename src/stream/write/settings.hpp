// What the options mean for a stream: its format, its chunks and its window.
#pragma once

#include "stream/framing/headers.hpp"

#include <huff/options.hpp>

namespace huff::detail {

struct StreamSettings {
    /// As it is if the stream turns out long enough to be indexed.
    StreamHeader header;
    /// A short stream gets this version, unless it uses something newer. Its blocks are known
    /// before its header is written.
    unsigned short_version;
    /// For the block encoder. The format is never 0.
    Options options;
};

/// Throws if the options are out of range, or contradict each other.
StreamSettings settings_for(const Options& options);

} // namespace huff::detail
