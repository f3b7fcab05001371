#include "stream/write/plan.hpp"

#include "planner/encoder.hpp"

#include <algorithm>
#include <string>

namespace huff::detail {
namespace {

constexpr unsigned max_stride_of_format_1 = 16;

[[noreturn]] void refuse(const std::string& cause) {
    throw Error(ErrorCode::invalid_argument, cause);
}

void check_ranges(const Options& options) {
    if (options.stride > max_stride) {
        refuse("the stride must be at most " + std::to_string(max_stride));
    }
    if (options.level < Level{} || options.level > Level::max) {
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
    if (format == 1 && options.stride > max_stride_of_format_1) {
        refuse("format 1 has no stride above " + std::to_string(max_stride_of_format_1));
    }
    if (options.level == Level::max && format < far_copies_version) {
        refuse("the max level needs format 3, and matches");
    }
    if (!can_encode(options.level)) {
        refuse("this build cannot write the max level, because it lacks libdivsufsort");
    }
}

} // namespace

StreamPlan plan_stream(const Options& options) {
    check_ranges(options);
    const unsigned allowed = options.format == 0 ? newest_format : options.format;
    const unsigned without_news =
        options.level > Level::fast || options.stride > max_stride_of_format_1 ? 2 : 1;
    const bool wants_news = options.level >= Level::normal && options.matches;
    const unsigned format = std::min(allowed, wants_news ? newest_format : without_news);
    check_combination(options, format);

    StreamPlan plan{{}, std::min(format, without_news), options};
    plan.options.format = format;
    plan.header.version = format;
    if (format >= far_copies_version) {
        plan.header.window = options.window;
        plan.header.chunk_capacity = options.level == Level::max ? max_chunk_size : chunk_size;
    }
    return plan;
}

} // namespace huff::detail
