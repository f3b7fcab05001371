// Runs chunks through several threads, in order at both ends.
//
// There is no reader or writer thread. Each worker fetches a job, processes it while it is still
// in that core's cache, and then delivers every finished job whose turn has come. So reading,
// coding and writing overlap, and no core waits while there is anything to do.
//
//     worker 0   fetch 0 | process 0 | deliver 0 | fetch 2 | process 2 ...
//     worker 1           | fetch 1 | process 1   | deliver 1 | fetch 3 ...
#pragma once

#include "stream/threads/thread_pool.hpp"

#include <huff/io.hpp>

#include <cstddef>

namespace huff::detail {

/// A job lives in one of slot_count() slots, from fetch() until deliver() returns.
class Steps {
public:
    enum class Fetched {
        nothing,        ///< The run is over.
        small,          ///< A job too small to call in another thread for.
        large,          ///< A large job, which may be the last.
        large_and_more, ///< A large job, and a further one is known to follow.
    };

    /// Called in order, one at a time.
    virtual Fetched fetch(std::size_t slot) = 0;
    /// Called in parallel. `worker` is below the thread count, and tells threads apart.
    virtual void process(std::size_t slot, std::size_t worker) = 0;
    /// Called in order, one at a time.
    virtual void deliver(std::size_t slot) = 0;

protected:
    ~Steps() = default;
};

/// Spare slots let a worker carry on while an earlier, slower job holds up delivery.
constexpr std::size_t slot_count(unsigned threads) {
    return 2 * std::size_t{threads} - 1;
}

/// Keeps its helper threads from one run to the next.
class Pipeline {
public:
    /// Works on the calling thread, and calls in up to `threads` - 1 helpers as large jobs come.
    /// A failing step ends the run: all earlier jobs are delivered, then its exception is
    /// rethrown.
    void run(Steps& steps, unsigned threads);

    enum class Waited {
        readable, ///< The source has input.
        drained,  ///< All earlier jobs have been delivered, so a blocking read holds none up.
        failed,   ///< An earlier job has failed, and the run ends as soon as fetch() returns.
    };

    /// For fetch() to call before it reads. A blocked read cannot be called off, so it must not
    /// begin while an earlier job may yet fail.
    Waited wait_for(Source& source);

private:
    class Run;

    ThreadPool helpers_;
    Run* run_ = nullptr; // Only during a run on several threads.
};

} // namespace huff::detail
