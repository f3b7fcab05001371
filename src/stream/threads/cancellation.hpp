// Living with pthread_cancel. The library has no cancellation point of its own, so a thread is
// cancelled only inside its own Source or Sink, or after the call.
#pragma once

#include <exception>

#if !defined(_WIN32)
#include <pthread.h>
#endif

namespace huff::detail {

/// Whether a cancelled thread runs its destructors, as if it had thrown. Elsewhere it just ends.
#if defined(__GLIBC__) && defined(__GLIBCXX__)
inline constexpr bool cancellation_unwinds = true;
#else
inline constexpr bool cancellation_unwinds = false;
#endif

/// While this exists, a request to cancel the thread stays pending.
class DeferCancellation {
public:
    DeferCancellation(const DeferCancellation&) = delete;
    DeferCancellation& operator=(const DeferCancellation&) = delete;
#if defined(_WIN32)
    DeferCancellation() noexcept {} // Windows cannot cancel a thread.
#else
    DeferCancellation() noexcept {
        pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &previous_);
    }
    ~DeferCancellation() {
        pthread_setcancelstate(previous_, &previous_);
    }

private:
    int previous_ = PTHREAD_CANCEL_ENABLE;
#endif
};

/// What `function` throws, if anything. Use this in place of catch (...) around a Source or Sink.
/// glibc cancels a thread by unwinding it, and aborts the process if a handler stops that.
template <class Function>
std::exception_ptr failure_of(Function function) {
    try {
        function();
        return nullptr;
    } catch (...) {
        std::exception_ptr failure = std::current_exception();
        if (!failure) { // It is a cancellation, and not a C++ exception.
            throw;
        }
        return failure;
    }
}

} // namespace huff::detail
