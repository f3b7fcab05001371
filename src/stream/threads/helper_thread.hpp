// A thread that does not disturb the program that hosts the library.
#pragma once

#include <functional>

#if defined(_WIN32)
#include <thread>
#else
#include <csignal>
#include <pthread.h>
#endif

namespace huff::detail {

/// Unlike std::thread, it starts with every signal blocked, so that the host's signals go to the
/// host's threads, and it has enough stack however small the host's default is.
class HelperThread {
public:
    /// Throws std::system_error if the system has no thread to give.
    explicit HelperThread(std::function<void()> body);
    HelperThread(const HelperThread&) = delete;
    HelperThread& operator=(const HelperThread&) = delete;

    /// Call this before the object goes, unless fork() has left the thread behind.
    void join();

private:
    std::function<void()> body_;
#if defined(_WIN32)
    std::thread thread_;
#else
    pthread_t thread_{};
#endif
};

/// Wraps `task` for a helper. Some signals go to the thread that caused them, such as SIGPIPE after
/// a Sink's write. During the task, the helper unblocks those that the calling thread has
/// unblocked, so that the outcome does not depend on which thread wrote.
std::function<void()> with_own_signals(std::function<void()> task);

/// Differs between a process and the child that fork() makes of it.
unsigned fork_generation();

} // namespace huff::detail
