// Cleaning up when a signal such as SIGINT, SIGTERM or SIGHUP ends the program.
//
// The handler removes the listed files and then dies of the same signal, so the caller sees the
// true cause. It does not ask the workers to stop, because they may be blocked on a pipe.
#pragma once

#include <fcntl.h>

#include <csignal>
#include <string>

namespace huff::cli {

/// Installs the handler, once. Signals that the caller ignores, as nohup does, stay ignored, and
/// one that a profiler handles is left to it.
void catch_fatal_signals();

/// While one of these exists, in any thread, the handler waits. The code that it covers must
/// not allocate or throw: the handler may have interrupted a thread that holds the heap's lock.
class DeferSignals {
public:
    DeferSignals() noexcept;
    DeferSignals(const DeferSignals&) = delete;
    DeferSignals& operator=(const DeferSignals&) = delete;
    /// Leaves errno as it is.
    ~DeferSignals();

private:
    sigset_t previous_mask_{};
};

/// A fresh name for a temporary file. Whatever has this name is removed when the object is
/// destroyed, or when a signal ends the program. Create the file under DeferSignals, or it could
/// appear just after the handler has looked for it.
class TemporaryName {
public:
    /// A relative `folder` starts at `base`, which must stay open.
    explicit TemporaryName(const std::string& folder, int base = AT_FDCWD);
    TemporaryName(const TemporaryName&) = delete;
    TemporaryName& operator=(const TemporaryName&) = delete;
    ~TemporaryName();

    [[nodiscard]] const std::string& path() const { return path_; }

    /// For the signal handler.
    static void remove_all() noexcept;

private:
    int base_;
    std::string path_;
    TemporaryName* next_ = nullptr;
};

} // namespace huff::cli
