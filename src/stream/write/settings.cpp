#include "stream/write/settings.hpp"

#include "planner/encoder.hpp"
#include "planner/levels.hpp"
#include "transforms/planes/format.hpp"

#include <algorithm>
#include <string>

namespace huff::detail {
namespace {

[[noreturn]] void refuse(const std::string& cause) {
    throw Error(ErrorCode::invalid_argument, cause);
}

void check_ranges(const Options& options) {
    if (options.stride > max_stride) {
        refuse("the stride must be at most " + std::to_string(max_stride));
    }
    if (!is_level(options.level)) {
        refuse("the level must be from 1 to 10");
    }
    if (options.format > newest_format) {
        refuse("the format must be from 1 to " + std::to_string(newest_format));
    }
    if (options.window > max_window) {
        refuse("the window must be at most 2 GiB");
    }
}

void check_combination(const Options& options, unsigned format) {
    if (format == 1 && options.stride > max_stride_of_version_1) {
        refuse("format 1 has no stride above " + std::to_string(max_stride_of_version_1));
    }
    if (options.level == Level::max && format < far_copies_version) {
        refuse("the max level needs format 3, and matches");
    }
    if (!can_encode(options.level)) {
        refuse("this build cannot write the max level, because it lacks libdivsufsort");
    }
}

} // namespace

StreamSettings settings_for(const Options& options) {
    check_ranges(options);
    const unsigned allowed = options.format == 0 ? newest_format : options.format;
    const unsigned format = std::min(allowed, format_version_wanted(options));
    check_combination(options, format);

    StreamSettings settings{{}, std::min(format, format_version_for(options)), options};
    settings.options.format = format;
    settings.header.version = format;
    if (format >= far_copies_version) {
        settings.header.window = options.window;
        settings.header.chunk_capacity = settings_of(options.level).chunk_capacity;
    }
    return settings;
}

} // namespace huff::detail
