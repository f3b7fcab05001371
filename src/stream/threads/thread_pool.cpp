#include "stream/threads/thread_pool.hpp"

#include "stream/threads/cancellation.hpp"

#include <cassert>
#include <memory>

namespace huff::detail {

ThreadPool::~ThreadPool() {
    forget_threads_after_fork();
    if (threads_.empty()) {
        return;
    }
    {
        const std::lock_guard lock(mutex_);
        assert(unfinished_ == 0);
        closing_ = true;
    }
    task_added_.notify_all();
    for (HelperThread& thread : threads_) {
        thread.join();
    }
}

std::size_t ThreadPool::size() {
    forget_threads_after_fork();
    return threads_.size();
}

void ThreadPool::start(std::function<void()> task) {
    forget_threads_after_fork();
    if (!generation_) {
        generation_ = fork_generation();
    }
    const std::lock_guard lock(mutex_);
    if (unfinished_ == threads_.size()) {
        threads_.emplace_back([this] { serve(); });
    }
    waiting_.push_back(with_own_signals(std::move(task)));
    ++unfinished_;
    task_added_.notify_one();
}

void ThreadPool::wait() {
    forget_threads_after_fork();
    const DeferCancellation deferred;
    std::unique_lock lock(mutex_);
    task_done_.wait(lock, [this] { return unfinished_ == 0; });
}

void ThreadPool::forget_threads_after_fork() {
    if (!generation_ || *generation_ == fork_generation()) {
        return;
    }
    // The parent's threads do not exist here, but they may still count as holding the mutex or
    // waiting on a condition. Even destroying those would hang, so new ones are made over them.
    std::construct_at(&mutex_);
    std::construct_at(&task_added_);
    std::construct_at(&task_done_);
    threads_.clear();
    waiting_.clear();
    unfinished_ = 0;
    generation_.reset();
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
