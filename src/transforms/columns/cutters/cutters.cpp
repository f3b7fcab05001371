#include "transforms/columns/cutters/cutters.hpp"

namespace huff::detail {

CutterSet candidates_for(Bytes text) {
    CutterSet candidates;
    if (looks_like_text(text)) {
        const Glance glance(text);
        for (size_t i = 0; i < cutters.size(); ++i) {
            candidates[i] = cutters[i].suits(glance);
        }
    }
    return candidates;
}

} // namespace huff::detail
