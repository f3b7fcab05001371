#include "archive/extracting/work_queue.hpp"

#include "failure.hpp"
#include "os/process.hpp"
#include "ui/messages.hpp"

#include <algorithm>
#include <utility>

namespace huff::cli::tar {
namespace {

/// This is enough to keep the workers busy while a chunk is decoded. More would cost time: each
/// task may hold a folder open, and Linux pauses a threaded process whose table of descriptors has
/// to grow past 64.
constexpr std::size_t most_tasks = 48;
constexpr std::size_t most_task_bytes = 2 << 20;

std::size_t task_capacity() {
    // Most of the limit is left for the other files that extraction opens.
    return std::min(most_tasks, os::open_file_limit() / 4);
}

} // namespace

WorkQueue::WorkQueue(unsigned workers)
    : capacity_(task_capacity()), workers_(workers, [this] { serve(); }) {}

WorkQueue::~WorkQueue() {
    const Lock lock(mutex_);
    is_closing_ = true;
    task_added_.notify_all();
}

void WorkQueue::add(Task task, std::size_t bytes) {
    push({.task = std::move(task), .bytes = bytes});
}

void WorkQueue::add_failure(std::string message) {
    push({.task = [] {}, .failure = std::move(message)});
}

void WorkQueue::push(Slot slot) {
    Lock lock(mutex_);
    bytes_ += slot.bytes;
    slots_.push_back(std::move(slot));
    task_added_.notify_one();
    while (slots_.size() > (has_workers() ? capacity_ : 0) || bytes_ > most_task_bytes) {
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
            task_added_.wait(lock);
        }
    }
}

void WorkQueue::help(Lock& lock) {
    if (started_ < slots_.size()) {
        run_next(lock);
    } else {
        task_done_.wait(lock);
    }
}

void WorkQueue::run_next(Lock& lock) {
    // A deque's elements stay in place while others come and go at its ends.
    Slot& slot = slots_[started_++];
    lock.unlock();
    std::exception_ptr exception;
    try {
        try {
            std::exchange(slot.task, nullptr)();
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
    task_done_.notify_one();
}

} // namespace huff::cli::tar
