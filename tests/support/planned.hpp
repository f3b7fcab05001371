// Runs the planner directly, with settings that no level has.
#pragma once

#include "support/data.hpp"

#include "planner/planner.hpp"

#include <memory>
#include <vector>

namespace huff::test {

struct Planned {
    std::size_t size = 0;
    detail::Written written;
};

inline Planned planned(const Data& original, std::span<const detail::Part> parts,
                       const detail::Request& request) {
    std::vector<std::uint8_t> space(2 * original.size());
    detail::ByteWriter out(space);
    const auto commons = std::make_unique<detail::PlannerCommons>();
    std::make_unique<detail::Planner>(*commons)->write_sequence(detail::as_uint8(original), parts,
                                                                request, out);
    return {out.size(), commons->written};
}

} // namespace huff::test
