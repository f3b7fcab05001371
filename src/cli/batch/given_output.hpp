// The one output that the command line names outright, and the slips that people make with it.
#pragma once

#include "batch/batch.hpp"
#include "settings.hpp"

#include <optional>
#include <string>
#include <vector>

namespace huff::cli {

/// The output of -c, -o or IN OUT, or nothing if each input gets its own. Removes OUT from `paths`.
/// Throws if the paths seem to be meant otherwise.
[[nodiscard]] std::optional<std::string>
take_given_output(std::vector<std::string>& paths, const Settings& settings, InputKind kind);

} // namespace huff::cli
