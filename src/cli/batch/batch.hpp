// The files that a command works on.
#pragma once

#include "failure.hpp"
#include "names.hpp"
#include "ui/messages.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli {

/// What a command reads.
enum class InputKind { original, compressed };

struct BatchItem {
    std::string input;
    /// The end of `input` that is kept under --output-dir.
    std::string relative_path{};
    /// Empty for commands that write nothing, and until it is known.
    std::optional<std::string> output{};
    /// Known for regular files. An estimate, for the progress bar and for sharing out threads.
    std::optional<std::uint64_t> size{};
    /// Found by -r, not named by the user.
    bool discovered = false;

    [[nodiscard]] std::string_view name() const { return input_name(input); }
};

struct Batch {
    std::vector<BatchItem> items;
    /// Files and folders that have already been reported as failed.
    std::size_t failures = 0;
    /// The symbolic links that -r passed over.
    std::size_t skipped_links = 0;

    void reject(const Failure& failure) {
        print_error(failure.what());
        ++failures;
    }
};

} // namespace huff::cli
