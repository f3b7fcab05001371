// The progress bar and the summary that follows it.
#pragma once

#include "ui/messages.hpp"

#include <huff/stream.hpp>

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace huff::cli {

/// Draws a bar on standard error, if that is a terminal, once work has lasted a second.
/// It has no thread of its own: whoever reports progress draws it.
class Progress {
public:
    /// `total` is the bytes that advance() will add up to, if that is known.
    Progress(Verbosity verbosity, std::optional<std::uint64_t> total);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    /// Any thread may call this. With 0 it only keeps the display alive.
    void advance(std::uint64_t bytes);

    /// For when the data itself goes to the terminal, where a bar would garble it.
    void hide() { enabled_ = false; }

    /// Prints "SUBJECT: OUTCOME in 1.2 s, 800.0 MiB/s" under -v, or if the work was long enough for
    /// a bar. The rate is that of `original_bytes`; `subject` is raw and gets escaped.
    void finish(std::string_view subject, std::string_view outcome,
                std::uint64_t original_bytes) const;

private:
    [[nodiscard]] double elapsed_seconds() const;

    Verbosity verbosity_;
    std::optional<std::uint64_t> total_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::atomic<bool> enabled_;
    std::atomic<std::uint64_t> done_ = 0;
    std::atomic<double> next_draw_seconds_;
};

/// "10.0 MiB -> 6.1 MiB (61.0%)"
[[nodiscard]] std::string describe_compression(const Totals& totals);

/// "6.1 MiB -> 10.0 MiB"
[[nodiscard]] std::string describe_decompression(const Totals& totals);

} // namespace huff::cli
