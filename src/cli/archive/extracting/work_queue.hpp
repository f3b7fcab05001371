// Writing members on several threads. Creating small files keeps the kernel far busier than
// decoding them keeps huff, and the kernel can create several at once.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

namespace huff::cli::tar {

/// Jobs start in order and may overlap. A job's Failure is printed and counted, in the order of the
/// jobs; any other exception comes out of wait(). Only one thread may call the functions.
class WorkQueue {
public:
    using Job = std::function<void()>;

    /// Without workers, each job runs inside add().
    explicit WorkQueue(unsigned workers);
    WorkQueue(const WorkQueue&) = delete;
    WorkQueue& operator=(const WorkQueue&) = delete;
    /// Drops the jobs that have not started.
    ~WorkQueue();

    /// `bytes` is the memory that the job holds. The caller works too while the queue is full.
    void add(Job job, std::size_t bytes = 0);

    /// Prints and counts `message` as if the next job had failed.
    void add_failure(std::string message);

    /// Returns when every job is done.
    void wait();

    [[nodiscard]] bool has_workers() const { return !workers_.empty(); }

    /// Call wait() first.
    [[nodiscard]] std::size_t failures() const { return failures_; }

private:
    struct Slot {
        Job job;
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
    std::condition_variable job_added_;
    std::condition_variable job_done_;
    std::deque<Slot> slots_;
    std::size_t started_ = 0; ///< How many of the slots, from the front.
    std::size_t bytes_ = 0;
    std::size_t failures_ = 0;
    std::exception_ptr exception_;
    bool is_closing_ = false;
    std::vector<std::thread> workers_;
};

} // namespace huff::cli::tar
