#include "block/planner/levels.hpp"

#include "block/planes.hpp"

namespace huff::detail {

unsigned format_version_for(const Options& options) {
    const bool searches = effort_of(options.level).records.search != Search::none;
    return searches || options.stride > max_stride_of_version_1 ? 2 : 1;
}

} // namespace huff::detail
