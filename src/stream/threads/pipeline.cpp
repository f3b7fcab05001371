#include "stream/threads/pipeline.hpp"

#include "stream/threads/cancellation.hpp"

#include <atomic>
#include <cassert>
#include <chrono>
#include <exception>
#include <optional>
#include <thread>

namespace huff::detail {
namespace {

using std::size_t;
using Fetched = Steps::Fetched;

/// A worker mostly waits for another's read of one chunk from the page cache. That is over within
/// this time, and sooner than a sleeping core would wake, so the worker spins before it sleeps.
constexpr std::chrono::microseconds spin_time{500};

/// How long a stalled source can delay an error or finished data: too short for a person to
/// notice, and long enough that polling costs nothing.
constexpr std::chrono::milliseconds poll_interval{5};

} // namespace

/// What the workers of one run share. Functions that take the lock release it around each step.
class Pipeline::Run {
public:
    Run(Pipeline& pipeline, Steps& steps, unsigned threads)
        : pipeline_(pipeline), steps_(steps), helpers_(pipeline.helpers_), max_workers_(threads),
          jobs_(slot_count(threads)), order_(jobs_.size()) {
        for (size_t slot = jobs_.size(); slot-- > 0;) {
            free_slots_.push_back(slot);
        }
        pipeline_.run_ = this;
    }
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;

    /// Helpers are still at work here only if the calling thread was cancelled in a step.
    ~Run() {
        {
            const std::lock_guard lock(mutex_);
            stopped_ = true;
            announce_change();
        }
        helpers_.wait();
        pipeline_.run_ = nullptr;
    }

    /// Works until the run is over, and returns the failure that ended it, if any.
    std::exception_ptr complete() {
        work(0);
        helpers_.wait();
        return failure_;
    }

    Waited wait_for(Source& source) {
        do {
            const std::lock_guard lock(mutex_);
            assert(fetching_);
            if (stopped_) {
                return Waited::failed;
            }
            if (delivered_ == fetched_) {
                return Waited::drained;
            }
        } while (!source.readable_within(poll_interval));
        return Waited::readable;
    }

private:
    using Lock = std::unique_lock<std::mutex>;

    struct Job {
        bool finished = false;
        std::exception_ptr failure;
    };

    void work(size_t worker) {
        Lock lock(mutex_);
        for (;;) {
            wait_for_turn_to_fetch(lock);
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
                job.failure = failure_of([&] { steps_.process(slot, worker); });
                lock.lock();
            }
            job.finished = true;
            stopped_ = stopped_ || job.failure;
            deliver_finished(lock);
        }
    }

    void wait_for_turn_to_fetch(Lock& lock) {
        using Clock = std::chrono::steady_clock;
        const auto ready = [this] { return stopped_ || (!fetching_ && !free_slots_.empty()); };
        if (ready()) {
            return;
        }
        const auto spin_end = Clock::now() + spin_time;
        while (!ready() && Clock::now() < spin_end) {
            const unsigned seen = changes_;
            lock.unlock();
            while (changes_ == seen && Clock::now() < spin_end) {
                std::this_thread::yield();
            }
            lock.lock();
        }
        const DeferCancellation deferred;
        changed_.wait(lock, ready);
    }

    void announce_change() {
        ++changes_;
        changed_.notify_all();
    }

    /// Returns whether there is a job in `slot` now, if only a failed one.
    bool fetch(size_t slot, Lock& lock) {
        assert(!fetching_);
        fetching_ = true;
        lock.unlock();
        Job& job = jobs_[slot];
        auto fetched = Fetched::nothing;
        job = {.failure = failure_of([&] { fetched = steps_.fetch(slot); })};
        if (deserves_helper(fetched)) {
            call_in_helper();
        }
        last_fetched_ = fetched;
        lock.lock();
        fetching_ = false;
        stopped_ = stopped_ || fetched == Fetched::nothing;
        const bool has_job = fetched != Fetched::nothing || job.failure;
        if (has_job) {
            assert(fetched_ - delivered_ < order_.size());
            order_[fetched_++ % order_.size()] = slot;
        }
        announce_change();
        return has_job;
    }

    /// Starting a thread is slow, so it waits until a large job is known to have another behind it.
    /// An input of one chunk thus starts none. An idle thread is quick to wake, so one large job is
    /// enough for that.
    [[nodiscard]] bool deserves_helper(Fetched fetched) const {
        if (workers_ == max_workers_ || fetched == Fetched::nothing) {
            return false;
        }
        const bool one_is_idle = workers_ <= helpers_.size();
        return fetched == Fetched::large_and_more || last_fetched_ == Fetched::large ||
               (fetched == Fetched::large && one_is_idle);
    }

    void call_in_helper() {
        if (failure_of([this] { helpers_.start([this, worker = workers_] { work(worker); }); })) {
            max_workers_ = workers_; // The system has no more to give; those we have will do.
        } else {
            ++workers_;
        }
    }

    void deliver_finished(Lock& lock) {
        while (!delivering_ && !failure_ && delivered_ < fetched_) {
            const size_t slot = order_[delivered_ % order_.size()];
            const Job& job = jobs_[slot];
            if (!job.finished) {
                break;
            }
            delivering_ = true;
            lock.unlock();
            const std::exception_ptr failure =
                job.failure ? job.failure : failure_of([&] { steps_.deliver(slot); });
            lock.lock();
            delivering_ = false;
            ++delivered_;
            free_slots_.push_back(slot);
            failure_ = failure;
            stopped_ = stopped_ || failure;
            announce_change();
        }
    }

    Pipeline& pipeline_;
    Steps& steps_;

    // Only the thread that is fetching uses these.
    ThreadPool& helpers_;
    size_t workers_ = 1;
    size_t max_workers_;
    Fetched last_fetched_ = Fetched::nothing;

    std::mutex mutex_;
    std::condition_variable changed_;
    std::atomic<unsigned> changes_ = 0; // What a spinning thread watches without the mutex.
    std::vector<Job> jobs_;
    std::vector<size_t> order_;      // The slots of the jobs in flight, as a ring.
    std::vector<size_t> free_slots_; // A stack, so that the slot still in the cache is used first.
    size_t fetched_ = 0;
    size_t delivered_ = 0;
    bool fetching_ = false;
    bool delivering_ = false;
    bool stopped_ = false; // No further fetch may begin.
    std::exception_ptr failure_;
};

void Pipeline::run(Steps& steps, unsigned threads) {
    assert(threads >= 1 && run_ == nullptr);
    if (threads == 1) {
        while (steps.fetch(0) != Fetched::nothing) {
            steps.process(0, 0);
            steps.deliver(0);
        }
        return;
    }
    std::optional<DeferCancellation> deferred;
    if (!cancellation_unwinds) { // The helpers would be left working on a stack that is gone.
        deferred.emplace();
    }
    if (const std::exception_ptr failure = Run(*this, steps, threads).complete()) {
        std::rethrow_exception(failure);
    }
}

Pipeline::Waited Pipeline::wait_for(Source& source) {
    return run_ == nullptr ? Waited::drained : run_->wait_for(source);
}

} // namespace huff::detail
