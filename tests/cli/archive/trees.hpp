// Folder trees for the archive tests.
#pragma once

#include "cli/support/sandbox.hpp"

#include <string>

namespace huff::test {

/// Makes the folder "tree", with one of everything that an archive has to keep.
void make_varied_tree(const Sandbox& box);

/// Makes "tree" with the files a, sub/b and z, each holding its own name, and packs it as "t.huff".
void make_small_archive(const Sandbox& box);

/// Ends the tar that `entries` start, and compresses it as "t.huff".
void write_archive(const Sandbox& box, const std::string& entries);

enum class Times { nanoseconds, seconds };

/// How two trees differ in names, types, modes, link counts, link targets, times and content.
[[nodiscard]] std::string differences(const Sandbox& box, const std::string& expected,
                                      const std::string& actual, Times times = Times::nanoseconds);

inline constexpr const char* no_differences = "same\n";

/// Runs a script with file permissions in force, also for root.
Result shell_with_permissions(const Sandbox& box, const std::string& script);

} // namespace huff::test
