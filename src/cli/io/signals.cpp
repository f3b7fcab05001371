#include "io/signals.hpp"

#include "ui/messages.hpp"

#include <fmt/core.h>

#include <poll.h>
#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdint>
#include <mutex>
#include <random>

namespace huff::cli {
namespace {

using SignalAction = struct sigaction;

// The handler sets `dying` and then waits for `deferrals` to reach 0; a thread raises
// `deferrals` and then looks at `dying`. One of the two always sees the other.
std::atomic<bool> dying = false;
std::atomic<int> deferrals = 0;

std::mutex names_mutex;
TemporaryName* first_name = nullptr;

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
    erase_status_line_from_signal();

    sigset_t just_this;
    sigemptyset(&just_this);
    sigaddset(&just_this, number);
    std::signal(number, SIG_DFL);
    ::pthread_sigmask(SIG_UNBLOCK, &just_this, nullptr);
    std::raise(number);
    // The first process of a container is immune to its own signals.
    ::_exit(128 + number);
}

std::uint64_t unique_number() {
    static std::atomic<std::uint64_t> next = [] {
        std::random_device random;
        return std::uint64_t{random()} << 32U | random();
    }();
    return next++;
}

} // namespace

void catch_fatal_signals() {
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

DeferSignals::DeferSignals() noexcept {
    // If the handler ran on this thread, it would wait for ever for this deferral to end.
    const sigset_t fatal = fatal_signal_set();
    ::pthread_sigmask(SIG_BLOCK, &fatal, &previous_mask_);
    ++deferrals;
    if (dying) {
        --deferrals;
        for (;;) {
            ::pause();
        }
    }
}

DeferSignals::~DeferSignals() {
    const int saved_errno = errno;
    --deferrals;
    ::pthread_sigmask(SIG_SETMASK, &previous_mask_, nullptr);
    errno = saved_errno;
}

TemporaryName::TemporaryName(const std::string& folder, int base)
    : base_(base), path_(fmt::format("{}/.huff-{:016x}.tmp", folder, unique_number())) {
    catch_fatal_signals();
    const DeferSignals defer;
    const std::lock_guard lock(names_mutex);
    next_ = first_name;
    first_name = this;
}

TemporaryName::~TemporaryName() {
    ::unlinkat(base_, path_.c_str(), 0);
    const DeferSignals defer;
    const std::lock_guard lock(names_mutex);
    TemporaryName** link = &first_name;
    while (*link != this) {
        link = &(*link)->next_;
    }
    *link = next_;
}

void TemporaryName::remove_all() noexcept {
    for (const TemporaryName* name = first_name; name != nullptr; name = name->next_) {
        ::unlinkat(name->base_, name->path_.c_str(), 0);
    }
}

} // namespace huff::cli
