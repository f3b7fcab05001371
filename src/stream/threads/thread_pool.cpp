#include "stream/threads/thread_pool.hpp"

#include <cassert>

namespace huff::detail {

ThreadPool::~ThreadPool() {
    if (threads_.empty()) {
        return;
    }
    {
        const std::lock_guard lock(mutex_);
        assert(unfinished_ == 0);
        closing_ = true;
    }
    task_added_.notify_all();
    for (std::thread& thread : threads_) {
        thread.join();
    }
}

void ThreadPool::start(std::function<void()> task) {
    const std::lock_guard lock(mutex_);
    if (unfinished_ == threads_.size()) {
        threads_.emplace_back(&ThreadPool::serve, this);
    }
    waiting_.push_back(std::move(task));
    ++unfinished_;
    task_added_.notify_one();
}

void ThreadPool::wait() {
    std::unique_lock lock(mutex_);
    task_done_.wait(lock, [this] { return unfinished_ == 0; });
}

void ThreadPool::serve() {
    std::unique_lock lock(mutex_);
    for (;;) {
        task_added_.wait(lock, [this] { return closing_ || !waiting_.empty(); });
        if (closing_) {
            return;
        }
        const std::function<void()> task = std::move(waiting_.back());
        waiting_.pop_back();
        lock.unlock();
        task();
        lock.lock();
        --unfinished_;
        task_done_.notify_one();
    }
}

} // namespace huff::detail
