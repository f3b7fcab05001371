// What goes wrong with single files while an archive is made, and how much that matters.
#pragma once

#include "io/tree_walk.hpp"
#include "ui/messages.hpp"

#include <cstdint>
#include <string>

namespace huff::cli::tar {

/// Prints each problem as an error, or as a warning if the user has asked to ignore its kind.
class Problems {
public:
    struct Ignored {
        bool failed_reads = false;
        bool changes = false;
    };

    explicit Problems(Ignored ignored) : ignored_(ignored) {}

    void report(const FileChanged& change) { tell(change, ignored_.changes); }
    void report(const FailedRead& failure) {
        tell(failure, ignored_.failed_reads);
        lacks_something_ |= !ignored_.failed_reads;
    }
    /// For a problem that cannot be ignored.
    void report_error(const Failure& failure) {
        tell(failure, false);
        lacks_something_ = true;
    }

    [[nodiscard]] std::uint64_t errors() const { return errors_; }
    /// Whether any error was worse than a file that changed or vanished meanwhile.
    [[nodiscard]] bool lacks_something() const { return lacks_something_; }

private:
    void tell(const Failure& failure, bool is_ignored) {
        print_error((is_ignored ? "warning: " : "") + std::string(failure.what()));
        errors_ += is_ignored ? 0 : 1;
    }

    Ignored ignored_;
    std::uint64_t errors_ = 0;
    bool lacks_something_ = false;
};

} // namespace huff::cli::tar
