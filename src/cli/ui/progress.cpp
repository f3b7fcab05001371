#include "ui/progress.hpp"

#include "os/console.hpp"
#include "text/counts.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace huff::cli {
namespace {

constexpr double first_draw_seconds = 1.0;
constexpr double redraw_seconds = 0.1;

bool terminal_can_redraw() {
    // A process in the background would draw over the shell's prompt.
    return os::terminal_takes_escapes() && !os::is_in_background(os::standard_error());
}

/// The last column is left out, because writing to it wraps the line on some terminals.
std::size_t usable_columns() {
    constexpr std::size_t usual_columns = 80;
    return os::terminal_columns(os::standard_error()).value_or(usual_columns) - 1;
}

std::string format_rate(std::uint64_t bytes, double seconds) {
    const double rate = static_cast<double>(bytes) / std::max(seconds, 1e-6);
    return format_size(static_cast<std::uint64_t>(rate)) + "/s";
}

std::string format_clock(double seconds) {
    constexpr double longest = 100 * 3600 - 1;
    const auto whole = static_cast<unsigned>(std::min(seconds, longest));
    return whole < 3600 ? fmt::format("{}:{:02}", whole / 60, whole % 60)
                        : fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::string bar_line(std::uint64_t done, std::uint64_t total, double seconds, std::size_t columns) {
    const double share = static_cast<double>(done) / static_cast<double>(total);
    const double seconds_left = seconds * (1 - share) / share;
    std::string figures = fmt::format("{:3}%  {:>10}  {:>12}  {} left",
                                      static_cast<int>(share * 100), format_size(done),
                                      format_rate(done, seconds), format_clock(seconds_left + 0.5));

    constexpr std::size_t room_for_figures = 48;
    constexpr std::size_t narrowest_bar = 8;
    constexpr std::size_t widest_bar = 40;
    if (columns < room_for_figures + narrowest_bar) {
        return figures;
    }
    const std::size_t width = std::min(columns - room_for_figures, widest_bar);
    const auto filled = static_cast<std::size_t>(share * static_cast<double>(width));
    return fmt::format("[{}{}] {}", std::string(filled, '#'), std::string(width - filled, '-'),
                       figures);
}

std::string counter_line(std::uint64_t done, double seconds) {
    return fmt::format("{:>10}  {:>12}  {} elapsed", format_size(done), format_rate(done, seconds),
                       format_clock(seconds));
}

} // namespace

Progress::Progress(Verbosity verbosity, std::optional<std::uint64_t> total)
    : verbosity_(verbosity), total_(total),
      enabled_(verbosity != Verbosity::quiet && os::is_terminal(os::standard_error())),
      next_draw_seconds_(first_draw_seconds) {}

Progress::~Progress() {
    erase_status_line();
}

void Progress::advance(std::uint64_t bytes) {
    if (!enabled_) {
        return;
    }
    const std::uint64_t done = done_ += bytes;
    const double seconds = elapsed_seconds();
    double due = next_draw_seconds_;
    if (seconds < due ||
        !next_draw_seconds_.compare_exchange_strong(due, seconds + redraw_seconds) ||
        !terminal_can_redraw()) {
        return;
    }
    const std::size_t columns = usable_columns();
    // A file that grows passes its total, and then the time left is unknown too.
    const bool can_estimate = total_ && done > 0 && done <= *total_;
    const std::string line =
        can_estimate ? bar_line(done, *total_, seconds, columns) : counter_line(done, seconds);
    show_status_line(line.substr(0, columns));
}

void Progress::finish(std::string_view subject, std::string_view outcome,
                      std::uint64_t original_bytes) const {
    const double seconds = elapsed_seconds();
    if (verbosity_ == Verbosity::verbose || (enabled_ && seconds >= first_draw_seconds)) {
        print_note(fmt::format("{}: {} in {:.2f} s, {}", printable(subject), outcome, seconds,
                               format_rate(original_bytes, seconds)));
    }
}

double Progress::elapsed_seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

std::string describe_compression(const Totals& totals) {
    std::string text = fmt::format("{} -> {}", format_size(totals.original_bytes),
                                   format_size(totals.compressed_bytes));
    if (totals.original_bytes > 0) {
        text += fmt::format(" ({:.1f}%)", 100 * static_cast<double>(totals.compressed_bytes) /
                                              static_cast<double>(totals.original_bytes));
    }
    return text;
}

std::string describe_decompression(const Totals& totals) {
    return fmt::format("{} -> {}", format_size(totals.compressed_bytes),
                       format_size(totals.original_bytes));
}

} // namespace huff::cli
