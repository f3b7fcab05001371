// The options of c, d, t and info, in the groups that they share with the plain form.
#pragma once

#include "arguments/syntax.hpp"
#include "settings.hpp"

#include <string>

namespace huff::cli {

/// The paths, and the other ways to name inputs.
void add_input_options(Syntax& syntax, Settings& settings, const std::string& paths_help);

/// The same, and where the outputs go.
void add_conversion_options(Syntax& syntax, Settings& settings, const std::string& paths_help);

void add_encoder_options(Syntax& syntax, Settings& settings);
void add_decoder_options(Syntax& syntax, Settings& settings);

} // namespace huff::cli
