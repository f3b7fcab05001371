#include "batch/run.hpp"

#include "batch/inputs.hpp"
#include "batch/memory.hpp"
#include "names.hpp"
#include "os/process.hpp"
#include "text/counts.hpp"
#include "text/escape.hpp"
#include "threads.hpp"

#include <huff/huff.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

namespace huff::cli {
namespace {

/// Calls `work` once for each index below `count`, on up to `threads` threads, this one included.
/// Each thread brings a context of its own, so that small files share their scratch memory.
/// An exception ends the handing out of indexes, and is thrown again here.
void for_each_index(std::size_t count, unsigned threads, const Options& options,
                    const std::function<void(std::size_t, Context&)>& work) {
    std::atomic<std::size_t> next = 0;
    std::once_flag first_failure;
    std::exception_ptr failure;
    const auto take_turns = [&] {
        try {
            Context context(options);
            for (std::size_t index = next++; index < count; index = next++) {
                work(index, context);
            }
        } catch (...) {
            next = count;
            std::call_once(first_failure, [&] { failure = std::current_exception(); });
        }
    };

    if (count > 0) {
        const ThreadGroup helpers(std::min<std::size_t>(threads, count) - 1, take_turns);
        take_turns();
    }
    if (failure) {
        std::rethrow_exception(failure);
    }
}

std::uint64_t known_bytes(const Batch& batch) {
    std::uint64_t sum = 0;
    for (const Job& job : batch.jobs) {
        sum += job.size.value_or(0);
    }
    return sum;
}

std::optional<std::uint64_t> bytes_to_read(const Batch& batch, const Operation& operation) {
    const bool all_known = std::all_of(batch.jobs.begin(), batch.jobs.end(),
                                       [](const Job& job) { return job.size.has_value(); });
    if (!all_known || operation.passes == 0) {
        return std::nullopt;
    }
    return known_bytes(batch) * operation.passes;
}

/// A pipe has no known size, and is assumed to be long.
bool is_worth_huge_pages(const Job& job) {
    return job.size.value_or(unlimited) >= 256 * 1024;
}

class Runner {
public:
    Runner(const Batch& batch, const Settings& settings, const Operation& operation)
        : batch_(batch), settings_(settings), operation_(operation),
          progress_(settings.verbosity, bytes_to_read(batch, operation)),
          failures_(batch.failures) {}

    int run() {
        const unsigned threads = thread_count(settings_.codec.threads);
        if (std::ranges::any_of(batch_.jobs, is_worth_huge_pages)) {
            os::prefer_huge_pages(threads);
        }
        // Jobs share an output only if that is standard output, where order matters.
        if (batch_.jobs.size() <= 1 || batch_.jobs.front().output == standard_stream) {
            Context context(options_for(threads));
            for (const Job& job : batch_.jobs) {
                run_one(job, context);
            }
        } else {
            run_in_parallel(threads);
        }
        summarize();
        return failures_ == 0 ? exit_success : exit_failure;
    }

private:
    /// A thread per file scales best, as even the system calls run side by side. But a file that
    /// is a large part of the batch would keep the others waiting, so it gets all the threads.
    /// So does a very long one, so that only one large window is in memory at a time.
    void run_in_parallel(unsigned threads) {
        constexpr std::uint64_t worth_splitting = 4 << 20;
        const std::uint64_t large = std::max(worth_splitting, known_bytes(batch_) / threads / 2);
        std::vector<const Job*> others;
        for (const Job& job : batch_.jobs) {
            if (threads > 1 &&
                (job.size.value_or(0) > large || needs_much_memory(job, operation_.input))) {
                Context context(options_for(threads));
                run_one(job, context);
            } else {
                others.push_back(&job);
            }
        }
        for_each_index(
            others.size(), files_at_once(threads, settings_.codec.level, operation_.input),
            options_for(1),
            [&](std::size_t index, Context& context) { run_one(*others[index], context); });
    }

    [[nodiscard]] Options options_for(unsigned threads) const {
        Options options = settings_.codec;
        options.threads = threads;
        return options;
    }

    void run_one(const Job& job, Context& context) {
        const int status = report_failure(job.name(), [&] {
            if (const auto totals = operation_.run(job, context, progress_)) {
                record(job, *totals);
            }
            return exit_success;
        });
        if (status != exit_success) {
            ++failures_;
        }
    }

    void record(const Job& job, const Totals& totals) {
        ++successes_;
        original_bytes_ += totals.original_bytes;
        compressed_bytes_ += totals.compressed_bytes;
        if (is_batch() && settings_.verbosity == Verbosity::verbose) {
            print_note(fmt::format("{}: {}", printable(job.name()), operation_.describe(totals)));
        }
    }

    void summarize() const {
        if (!batch_.jobs.empty() && successes_ == 0 && failures_ == 0) {
            warn_of_nothing_to_do(batch_.jobs.front().name(),
                                  "this and every other file found is compressed already",
                                  batch_.skipped_links);
        }
        const Totals totals{original_bytes_, compressed_bytes_};
        if (is_batch()) {
            std::string subject = format_count(successes_, "file");
            if (failures_ > 0) {
                subject += fmt::format(" ({} more failed)", failures_.load());
            }
            progress_.finish(subject, operation_.describe(totals), totals.original_bytes);
        } else if (successes_ == 1) {
            progress_.finish(batch_.jobs.front().name(), operation_.describe(totals),
                             totals.original_bytes);
        }
    }

    [[nodiscard]] bool is_batch() const { return batch_.jobs.size() + batch_.failures != 1; }

    const Batch& batch_;
    const Settings& settings_;
    const Operation& operation_;
    Progress progress_;
    std::atomic<std::size_t> failures_;
    std::atomic<std::size_t> successes_ = 0;
    std::atomic<std::uint64_t> original_bytes_ = 0;
    std::atomic<std::uint64_t> compressed_bytes_ = 0;
};

} // namespace

int run_jobs(const Batch& batch, const Settings& settings, const Operation& operation) {
    return Runner(batch, settings, operation).run();
}

} // namespace huff::cli
