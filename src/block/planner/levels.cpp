#include "block/planner/levels.hpp"

namespace huff::detail {

unsigned format_version_for(const Options& /*options*/) {
    return 1;
}

} // namespace huff::detail
