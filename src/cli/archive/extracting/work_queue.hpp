// Writing members on several threads. Creating small files keeps the kernel far busier than
// decoding them keeps huff, and the kernel can create several at once.
#pragma once

#include "threads.hpp"

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

namespace huff::cli::tar {

/// Tasks start in order and may overlap. A task's Failure is printed and counted, in the order of
/// the tasks; any other exception comes out of wait(). Only one thread may call the functions.
class WorkQueue {
public:
    using Task = std::function<void()>;

    /// Without workers, each task runs inside add().
    explicit WorkQueue(unsigned workers);
    WorkQueue(const WorkQueue&) = delete;
    WorkQueue& operator=(const WorkQueue&) = delete;
    /// Drops the tasks that have not started.
    ~WorkQueue();

    /// `bytes` is the memory that the task holds. The caller works too while the queue is full.
    void add(Task task, std::size_t bytes = 0);

    /// Prints and counts `message` as if the next task had failed.
    void add_failure(std::string message);

    /// Returns when every task is done.
    void wait();

    [[nodiscard]] bool has_workers() const { return !workers_.empty(); }

    /// Call wait() first.
    [[nodiscard]] std::size_t failures() const { return failures_; }

private:
    struct Slot {
        Task task;
        std::size_t bytes = 0;
        bool is_done = false;
        std::optional<std::string> failure{};
    };
    using Lock = std::unique_lock<std::mutex>;

    void push(Slot slot);
    void serve();
    void help(Lock& lock);
    void run_next(Lock& lock);

    std::size_t capacity_;
    std::mutex mutex_;
    std::condition_variable task_added_;
    std::condition_variable task_done_;
    std::deque<Slot> slots_;
    std::size_t started_ = 0; ///< How many of the slots, from the front.
    std::size_t bytes_ = 0;
    std::size_t failures_ = 0;
    std::exception_ptr exception_;
    bool is_closing_ = false;
    ThreadGroup workers_; ///< Last, so that they end before what they use.
};

} // namespace huff::cli::tar
