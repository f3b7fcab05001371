// This process: its start, its environment, its limits and the libraries that it loads.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace huff::cli::os {

/// Must come first in main(). Makes the standard streams safe to use, and returns the program's
/// name and its arguments. Even the name may be missing.
[[nodiscard]] std::vector<std::string> start_process(int argc, char** argv);

/// Empty if the variable is not set.
[[nodiscard]] std::string environment(const char* name);

/// How many files may be open at once.
[[nodiscard]] std::size_t open_file_limit();

/// Puts the buffers of so many threads on huge pages. The first touch of each small page is a
/// fault, and in a virtual machine those can take as long as coding 100 MB. Only the first call
/// counts; it does nothing without glibc.
void prefer_huge_pages(unsigned threads);

[[nodiscard]] bool has_free_address_space(std::size_t bytes);

/// A shared library that stays loaded until the program ends.
class SharedLibrary {
public:
    explicit SharedLibrary(const char* name);

    [[nodiscard]] bool is_loaded() const { return handle_ != nullptr; }
    /// Null if it has no such function.
    [[nodiscard]] void* find(const char* symbol) const;
    /// Why this thread's latest attempt to load or to find has failed.
    [[nodiscard]] static std::string last_error();

private:
    void* handle_;
};

} // namespace huff::cli::os
