// Runs chunks through several threads, in order at both ends.
//
// There is no reader or writer thread. Each worker fetches a job, processes it while it is still
// in that core's cache, and then delivers every finished job whose turn has come. So reading,
// coding and writing overlap, and no core waits while there is anything to do.
#pragma once

#include <cstddef>

namespace huff::detail {

/// A job lives in one of slot_count() slots, from fetch() until deliver() returns.
class Stages {
public:
    enum class Fetched {
        nothing, ///< The input has ended.
        small,   ///< A job too small to start a thread for.
        large,
    };

    /// Called in order, one at a time.
    virtual Fetched fetch(std::size_t slot) = 0;
    /// Called in parallel. `worker` is below the thread count, and tells threads apart.
    virtual void process(std::size_t slot, std::size_t worker) = 0;
    /// Called in order, one at a time.
    virtual void deliver(std::size_t slot) = 0;

protected:
    ~Stages() = default;
};

/// Options::threads as a number from 1 to a sane limit.
unsigned resolve_threads(unsigned threads);

/// Spare slots let a worker carry on while an earlier, slower job holds up delivery.
constexpr std::size_t slot_count(unsigned threads) {
    return 2 * std::size_t{threads} - 1;
}

/// Works on the calling thread, and starts another whenever a large job is followed by one more.
/// A failing stage ends the run: all earlier jobs are delivered, then its exception is rethrown.
void run_pipeline(Stages& stages, unsigned threads);

} // namespace huff::detail
