// Threads that sleep between tasks, so that a reused context starts each only once.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace huff::detail {

/// Only one thread at a time may call its functions.
class ThreadPool {
public:
    ThreadPool() = default;
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;
    ~ThreadPool();

    /// The threads started so far, busy or not.
    [[nodiscard]] std::size_t size() const { return threads_.size(); }

    /// Runs `task`, which must not throw, on an idle thread or else on a new one. Throws, with
    /// nothing changed, if the system has no thread to give.
    void start(std::function<void()> task);

    /// Returns once every task has.
    void wait();

private:
    void serve();

    std::vector<std::thread> threads_;
    std::mutex mutex_;
    std::condition_variable task_added_;
    std::condition_variable task_done_;
    std::vector<std::function<void()>> waiting_;
    std::size_t unfinished_ = 0;
    bool closing_ = false;
};

} // namespace huff::detail
