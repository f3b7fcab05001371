// The threads that the executable starts itself, besides those of the library.
#pragma once

#include <huff/huff.hpp>

#include <exception>
#include <thread>
#include <vector>

namespace huff::cli {

/// What -T stands for: 0 is one thread per usable core.
[[nodiscard]] inline unsigned thread_count(unsigned requested) {
    return requested == 0 ? usable_cores() : requested;
}

/// Threads that all run one function. The destructor waits for them.
class ThreadGroup {
public:
    /// Starts up to `count`.
    template <class Work>
    ThreadGroup(std::size_t count, const Work& work) {
        threads_.reserve(count);
        try {
            while (threads_.size() < count) {
                threads_.emplace_back(work);
            }
        } catch (const std::exception&) {
            // The system allows no more, so the work goes on with those that there are.
        }
    }
    ThreadGroup(const ThreadGroup&) = delete;
    ThreadGroup& operator=(const ThreadGroup&) = delete;

    ~ThreadGroup() {
        for (std::thread& thread : threads_) {
            thread.join();
        }
    }

    [[nodiscard]] bool empty() const { return threads_.empty(); }

private:
    std::vector<std::thread> threads_;
};

} // namespace huff::cli
