#include "stream/threads/helper_thread.hpp"

#include "stream/threads/cancellation.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <new>
#include <system_error>

namespace huff::detail {

#if defined(_WIN32) // It has neither signals nor fork(), and its default stack is 1 MiB or more.

HelperThread::HelperThread(std::function<void()> body) : body_(std::move(body)), thread_(body_) {}

void HelperThread::join() {
    thread_.join();
}

std::function<void()> with_own_signals(std::function<void()> task) {
    return task;
}

unsigned fork_generation() {
    return 0;
}

#else

namespace {

/// The library needs 48 KiB. The rest is for the host's Source and Sink, which run here too.
constexpr std::size_t least_stack_size = std::size_t{1} << 20;

constexpr std::array own_signals{SIGBUS,  SIGFPE,  SIGILL,  SIGSEGV, SIGSYS,
                                 SIGTRAP, SIGPIPE, SIGXFSZ, SIGTTIN, SIGTTOU};

sigset_t all_signals() {
    sigset_t all;
    sigfillset(&all);
    return all;
}

/// Gives this thread another signal mask while it exists.
class SignalMask {
public:
    explicit SignalMask(const sigset_t& blocked) {
        pthread_sigmask(SIG_SETMASK, &blocked, &previous_);
    }
    SignalMask(const SignalMask&) = delete;
    SignalMask& operator=(const SignalMask&) = delete;
    ~SignalMask() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

private:
    sigset_t previous_{};
};

void* run_body(void* body) noexcept {
    (*static_cast<std::function<void()>*>(body))();
    return nullptr;
}

void check(int error) {
    if (error != 0) {
        throw std::system_error(error, std::generic_category(), "cannot start a thread");
    }
}

} // namespace

HelperThread::HelperThread(std::function<void()> body) : body_(std::move(body)) {
    pthread_attr_t attributes;
    check(pthread_attr_init(&attributes));
    std::size_t stack_size = 0;
    pthread_attr_getstacksize(&attributes, &stack_size);
    int error = pthread_attr_setstacksize(&attributes, std::max(stack_size, least_stack_size));
    if (error == 0) {
        // The thread inherits this mask. If it set its own, a signal could arrive before that.
        const SignalMask mask(all_signals());
        error = pthread_create(&thread_, &attributes, run_body, &body_);
    }
    pthread_attr_destroy(&attributes);
    check(error);
}

void HelperThread::join() {
    const DeferCancellation deferred;
    pthread_join(thread_, nullptr);
}

std::function<void()> with_own_signals(std::function<void()> task) {
    sigset_t callers;
    pthread_sigmask(SIG_BLOCK, nullptr, &callers);
    sigset_t blocked = all_signals();
    for (const int number : own_signals) {
        if (sigismember(&callers, number) == 0) {
            sigdelset(&blocked, number);
        }
    }
    return [blocked, task = std::move(task)] {
        const SignalMask mask(blocked);
        task();
    };
}

unsigned fork_generation() {
    // The process ID would not do, since a descendant can be given that of its ancestor.
    static std::atomic<unsigned> generation = 0;
    // Two threads may both register the handler, which is harmless. A guarded static is not: a
    // child that was forked during its initialisation would wait for it for ever.
    static std::atomic<bool> counting = false;
    if (!counting) {
        if (pthread_atfork(nullptr, nullptr, [] { ++generation; }) != 0) {
            throw std::bad_alloc();
        }
        counting = true;
    }
    return generation;
}

#endif

} // namespace huff::detail
