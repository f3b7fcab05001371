// Checks that this machine cannot run.
#pragma once

#include "support/catch.hpp"

#include <cstdlib>
#include <fstream>
#include <string>

namespace huff::test {

/// Says that the rest of a test, or a part of it, is left out, and why. CTest shows nothing of a
/// test that passes, so the line also goes to the file $HUFF_SKIPS, which ./dev test prints.
inline void note_skip(const std::string& reason) {
    WARN("not run: " << reason);
    if (const char* const path = std::getenv("HUFF_SKIPS")) {
        std::ofstream list(path, std::ios::app);
        list << '"' + Catch::getResultCapture().getCurrentTestName() + "\": " + reason + '\n';
        REQUIRE(list.flush().good());
    }
}

} // namespace huff::test
