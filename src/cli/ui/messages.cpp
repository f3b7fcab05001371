#include "ui/messages.hpp"

#include "io/checked_calls.hpp"
#include "names.hpp"
#include "os/console.hpp"
#include "os/interrupts.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

#include <atomic>
#include <mutex>
#include <span>

namespace huff::cli {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";

std::mutex stderr_mutex;
std::atomic<bool> status_line_shown = false;

void write_to_stderr(std::string_view text) noexcept {
    // A failure here has nowhere to be reported, and must not stop the work.
    static_cast<void>(os::write(os::standard_error(), std::as_bytes(std::span(text))));
}

/// It takes no lock, so the handler of interrupts may call it.
void erase_shown_line() noexcept {
    if (status_line_shown.exchange(false)) {
        write_to_stderr(erase_line);
    }
}

} // namespace

void print_result(std::string_view text) {
    erase_status_line();
    write_all(os::standard_output(), std::as_bytes(std::span(text)), stdout_name);
}

void print_error(std::string_view message) {
    print_note(fmt::format("huff: {}", message));
}

void print_warning(std::string_view name, std::string_view message) {
    print_note(fmt::format("huff: warning: {}: {}", printable(name), message));
}

void print_note(std::string_view line) {
    const std::lock_guard lock(stderr_mutex);
    // One write per line, so that the lines of parallel processes do not mix.
    write_to_stderr(
        fmt::format("{}{}\n", status_line_shown.exchange(false) ? erase_line : "", line));
}

void show_status_line(std::string_view line) {
    os::on_interrupt(erase_shown_line);
    const std::lock_guard lock(stderr_mutex);
    status_line_shown = true;
    write_to_stderr(fmt::format("\r{}\x1b[K", line));
}

void erase_status_line() {
    const std::lock_guard lock(stderr_mutex);
    erase_shown_line();
}

} // namespace huff::cli
