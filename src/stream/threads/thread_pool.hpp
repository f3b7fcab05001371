// Threads that sleep between tasks, so that a reused context starts each only once.
#pragma once

#include "stream/threads/helper_thread.hpp"

#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>
#include <optional>
#include <vector>

namespace huff::detail {

/// Only one thread at a time may call its functions, but a task may call size() and start() while
/// another thread is in wait(). In the child of a fork(), it starts again with no threads.
class ThreadPool {
public:
    ThreadPool() = default;
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;
    ~ThreadPool();

    /// The threads started so far, busy or not.
    [[nodiscard]] std::size_t size();

    /// Runs `task`, which must not throw, on an idle thread or else on a new one. Throws, with
    /// nothing changed, if the system has no thread to give.
    void start(std::function<void()> task);

    /// Returns once every task has finished.
    void wait();

private:
    void forget_threads_after_fork();
    void serve();

    std::list<HelperThread> threads_;
    std::optional<unsigned> generation_; // The fork_generation() of the threads, if there are any.
    std::mutex mutex_;
    std::condition_variable task_added_;
    std::condition_variable task_done_;
    std::vector<std::function<void()>> waiting_;
    std::size_t unfinished_ = 0;
    bool closing_ = false;
};

} // namespace huff::detail
