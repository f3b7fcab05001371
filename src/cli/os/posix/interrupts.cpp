#include "os/interrupts.hpp"

#include "os/temporary_name.hpp"

#include <poll.h>
#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <mutex>

namespace huff::cli::os {
namespace {

using SignalAction = struct sigaction;

// The handler sets `dying` and then waits for `deferrals` to reach 0; a thread raises
// `deferrals` and then looks at `dying`. One of the two always sees the other.
std::atomic<bool> dying = false;
std::atomic<int> deferrals = 0;

thread_local int deferrals_on_thread = 0;
thread_local sigset_t mask_before_deferrals;

std::atomic<void (*)() noexcept> step_before_dying = nullptr;

/// Every signal that ends a program and can be caught, except those that report a crash.
sigset_t fatal_signal_set() noexcept {
    sigset_t set;
    sigemptyset(&set);
    for (const int number : {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU, SIGUSR1, SIGUSR2,
                             SIGALRM, SIGVTALRM, SIGPROF}) {
        sigaddset(&set, number);
    }
#ifdef __linux__
    sigaddset(&set, SIGIO);
    sigaddset(&set, SIGPWR);
#endif
#ifdef SIGSTKFLT
    sigaddset(&set, SIGSTKFLT);
#endif
#ifdef SIGRTMIN
    for (int number = SIGRTMIN; number <= SIGRTMAX; ++number) {
        sigaddset(&set, number);
    }
#endif
    return set;
}

void clean_up_and_die(int number) {
    dying = true;
    while (deferrals > 0) {
        ::poll(nullptr, 0, 1);
    }
    TemporaryName::remove_all();
    if (const auto step = step_before_dying.load()) {
        step();
    }

    sigset_t just_this;
    sigemptyset(&just_this);
    sigaddset(&just_this, number);
    std::signal(number, SIG_DFL);
    ::pthread_sigmask(SIG_UNBLOCK, &just_this, nullptr);
    std::raise(number);
    // The first process of a container is immune to its own signals. It exits with the status that
    // a shell shows for them.
    ::_exit(128 + number);
}

} // namespace

void catch_interrupts() {
    static std::once_flag once;
    std::call_once(once, [] {
        SignalAction action{};
        action.sa_handler = clean_up_and_die;
        action.sa_mask = fatal_signal_set();
        for (int number = 1; number < NSIG; ++number) {
            SignalAction inherited{};
            if (sigismember(&action.sa_mask, number) == 1 &&
                ::sigaction(number, nullptr, &inherited) == 0 && inherited.sa_handler == SIG_DFL) {
                ::sigaction(number, &action, nullptr);
            }
        }
    });
}

void on_interrupt(void (*last_step)() noexcept) {
    step_before_dying = last_step;
    catch_interrupts();
}

DeferInterrupts::DeferInterrupts() noexcept {
    // If the handler ran on this thread, it would wait for ever for this deferral to end.
    if (deferrals_on_thread++ == 0) {
        const sigset_t fatal = fatal_signal_set();
        ::pthread_sigmask(SIG_BLOCK, &fatal, &mask_before_deferrals);
    }
    ++deferrals;
    if (dying) {
        deferrals -= deferrals_on_thread;
        for (;;) {
            ::pause();
        }
    }
}

DeferInterrupts::~DeferInterrupts() {
    --deferrals;
    if (--deferrals_on_thread == 0) {
        ::pthread_sigmask(SIG_SETMASK, &mask_before_deferrals, nullptr);
    }
}

} // namespace huff::cli::os
