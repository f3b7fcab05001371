#include "stream/threads/pipeline.hpp"

#include <huff/huff.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace huff::detail {
namespace {

using std::size_t;

template <class Function>
std::exception_ptr failure_of(Function function) {
    try {
        function();
        return nullptr;
    } catch (...) {
        return std::current_exception();
    }
}

class Pipeline {
public:
    Pipeline(Stages& stages, unsigned threads)
        : stages_(stages), threads_(threads), jobs_(slot_count(threads)), order_(jobs_.size()) {
        helpers_.reserve(threads - 1);
        for (size_t slot = jobs_.size(); slot-- > 0;) {
            free_slots_.push_back(slot);
        }
    }

    void run() {
        work(0);
        { // No helper is started once the one fetch in progress, if any, has returned.
            std::unique_lock lock(mutex_);
            changed_.wait(lock, [this] { return !fetching_; });
        }
        for (std::thread& helper : helpers_) {
            helper.join();
        }
        if (failure_) {
            std::rethrow_exception(failure_);
        }
    }

private:
    struct Job {
        bool finished = false;
        std::exception_ptr failure;
    };

    void work(size_t worker) {
        std::unique_lock lock(mutex_);
        for (;;) {
            wait_for_turn(lock);
            if (stopped_) {
                return;
            }
            const size_t slot = free_slots_.back();
            free_slots_.pop_back();
            Job& job = jobs_[slot];
            if (!fetch(slot, lock)) {
                return;
            }
            if (!job.failure) {
                lock.unlock();
                job.failure = failure_of([&] { stages_.process(slot, worker); });
                lock.lock();
            }
            job.finished = true;
            stopped_ = stopped_ || job.failure;
            deliver_finished(lock);
        }
    }

    /// The wait is mostly for one read from the page cache, which is over sooner than a sleeping
    /// core would wake. So it starts awake.
    void wait_for_turn(std::unique_lock<std::mutex>& lock) {
        using Clock = std::chrono::steady_clock;
        const auto ready = [this] { return stopped_ || (!fetching_ && !free_slots_.empty()); };
        const auto bedtime = Clock::now() + std::chrono::microseconds(500);
        while (!ready() && Clock::now() < bedtime) {
            const unsigned seen = changes_;
            lock.unlock();
            while (changes_ == seen && Clock::now() < bedtime) {
                std::this_thread::yield();
            }
            lock.lock();
        }
        changed_.wait(lock, ready);
    }

    void announce_change() {
        ++changes_;
        changed_.notify_all();
    }

    /// Whether there is a job in `slot` now, if only a failed one.
    bool fetch(size_t slot, std::unique_lock<std::mutex>& lock) {
        fetching_ = true;
        lock.unlock();
        Job& job = jobs_[slot];
        auto fetched = Stages::Fetched::nothing;
        job = {.failure = failure_of([&] { fetched = stages_.fetch(slot); })};
        if (fetched != Stages::Fetched::nothing && last_was_large_) {
            start_helper();
        }
        last_was_large_ = fetched == Stages::Fetched::large;
        lock.lock();
        fetching_ = false;
        stopped_ = stopped_ || fetched == Stages::Fetched::nothing;
        const bool has_job = fetched != Stages::Fetched::nothing || job.failure;
        if (has_job) {
            order_[fetched_++ % order_.size()] = slot;
        }
        announce_change();
        return has_job;
    }

    void start_helper() {
        if (helpers_.size() + 1 < threads_) {
            const size_t worker = helpers_.size() + 1;
            if (failure_of([&] { helpers_.emplace_back(&Pipeline::work, this, worker); })) {
                threads_ = 1; // The system has no more to give; those we have will do.
            }
        }
    }

    void deliver_finished(std::unique_lock<std::mutex>& lock) {
        while (!delivering_ && !failure_ && delivered_ < fetched_) {
            const size_t slot = order_[delivered_ % order_.size()];
            const Job& job = jobs_[slot];
            if (!job.finished) {
                break;
            }
            delivering_ = true;
            lock.unlock();
            const std::exception_ptr failure =
                job.failure ? job.failure : failure_of([&] { stages_.deliver(slot); });
            lock.lock();
            delivering_ = false;
            ++delivered_;
            free_slots_.push_back(slot);
            failure_ = failure;
            stopped_ = stopped_ || failure;
            announce_change();
        }
    }

    Stages& stages_;

    // Used only by the thread that is fetching.
    unsigned threads_;
    std::vector<std::thread> helpers_;
    bool last_was_large_ = false;

    std::mutex mutex_;
    std::condition_variable changed_;
    std::atomic<unsigned> changes_ = 0; // What a waiting thread watches without the mutex.
    std::vector<Job> jobs_;
    std::vector<size_t> order_;      // The slots of the jobs in flight, as a ring.
    std::vector<size_t> free_slots_; // A stack, so that the warmest is used again first.
    size_t fetched_ = 0;
    size_t delivered_ = 0;
    bool fetching_ = false;
    bool delivering_ = false;
    bool stopped_ = false;
    std::exception_ptr failure_;
};

} // namespace

unsigned resolve_threads(unsigned threads) {
    constexpr unsigned max_threads = 256;
    return std::min(threads == 0 ? usable_cores() : threads, max_threads);
}

void run_pipeline(Stages& stages, unsigned threads) {
    if (threads > 1) {
        return Pipeline(stages, threads).run();
    }
    while (stages.fetch(0) != Stages::Fetched::nothing) {
        stages.process(0, 0);
        stages.deliver(0);
    }
}

} // namespace huff::detail
