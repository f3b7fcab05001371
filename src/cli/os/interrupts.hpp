// Cleaning up when Ctrl-C, or a signal such as SIGTERM or SIGHUP, ends the program.
//
// The handler removes the temporary files and then dies of the same signal, so the caller sees the
// true cause. It does not ask the workers to stop, because they may be blocked on a pipe.
#pragma once

namespace huff::cli::os {

/// Installs the handler, once. Signals that the caller ignores, as nohup does, stay ignored, and
/// one that a profiler handles is left to it.
void catch_interrupts();

/// The same, and has the handler call `last_step`, which may neither allocate nor take a lock.
void on_interrupt(void (*last_step)() noexcept);

/// While one of these exists, in any thread, the handler waits. The code that it covers must
/// not allocate or throw: the handler may have interrupted a thread that holds the heap's lock.
class DeferInterrupts {
public:
    DeferInterrupts() noexcept;
    DeferInterrupts(const DeferInterrupts&) = delete;
    DeferInterrupts& operator=(const DeferInterrupts&) = delete;
    ~DeferInterrupts();
};

} // namespace huff::cli::os
