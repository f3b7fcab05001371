#include "archive/extracting/work_queue.hpp"

#include "failure.hpp"
#include "ui/messages.hpp"

#include <unistd.h>

#include <algorithm>
#include <system_error>
#include <utility>

namespace huff::cli::tar {
namespace {

/// This is enough to keep the workers busy while a chunk is decoded. More would cost time: each job
/// may hold a folder open, and Linux pauses a threaded process whose table of descriptors has to
/// grow past 64.
constexpr std::size_t most_jobs = 48;
constexpr std::size_t most_job_bytes = 2 << 20;

std::size_t job_capacity() {
    const auto descriptors = static_cast<std::size_t>(::sysconf(_SC_OPEN_MAX));
    return std::min(most_jobs, descriptors / 4);
}

} // namespace

WorkQueue::WorkQueue(unsigned workers) : capacity_(job_capacity()) {
    workers_.reserve(workers);
    try {
        while (workers_.size() < workers) {
            workers_.emplace_back([this] { serve(); });
        }
    } catch (const std::system_error&) {
        // The work goes on with the threads that there are.
    }
}

WorkQueue::~WorkQueue() {
    {
        const Lock lock(mutex_);
        is_closing_ = true;
    }
    job_added_.notify_all();
    for (std::thread& worker : workers_) {
        worker.join();
    }
}

void WorkQueue::add(Job job, std::size_t bytes) {
    push({.job = std::move(job), .bytes = bytes});
}

void WorkQueue::add_failure(std::string message) {
    push({.job = [] {}, .failure = std::move(message)});
}

void WorkQueue::push(Slot slot) {
    Lock lock(mutex_);
    bytes_ += slot.bytes;
    slots_.push_back(std::move(slot));
    job_added_.notify_one();
    while (slots_.size() > (has_workers() ? capacity_ : 0) || bytes_ > most_job_bytes) {
        help(lock);
    }
}

void WorkQueue::wait() {
    Lock lock(mutex_);
    while (!slots_.empty()) {
        help(lock);
    }
    if (exception_) {
        std::rethrow_exception(std::exchange(exception_, nullptr));
    }
}

void WorkQueue::serve() {
    Lock lock(mutex_);
    while (!is_closing_) {
        if (started_ < slots_.size()) {
            run_next(lock);
        } else {
            job_added_.wait(lock);
        }
    }
}

void WorkQueue::help(Lock& lock) {
    if (started_ < slots_.size()) {
        run_next(lock);
    } else {
        job_done_.wait(lock);
    }
}

void WorkQueue::run_next(Lock& lock) {
    // A deque's elements stay in place while others come and go at its ends.
    Slot& slot = slots_[started_++];
    lock.unlock();
    std::exception_ptr exception;
    try {
        try {
            std::exchange(slot.job, nullptr)();
        } catch (const Failure& failure) {
            slot.failure = failure.what();
        }
    } catch (...) {
        exception = std::current_exception();
    }
    lock.lock();

    if (exception) {
        exception_ = std::move(exception);
    }
    slot.is_done = true;
    bytes_ -= slot.bytes;
    for (; !slots_.empty() && slots_.front().is_done; slots_.pop_front(), --started_) {
        if (const auto& failure = slots_.front().failure) {
            print_error(*failure);
            ++failures_;
        }
    }
    job_done_.notify_one();
}

} // namespace huff::cli::tar
