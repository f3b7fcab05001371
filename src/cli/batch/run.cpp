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
    for (const BatchItem& item : batch.items) {
        sum += item.size.value_or(0);
    }
    return sum;
}

std::optional<std::uint64_t> bytes_to_read(const Batch& batch, const Operation& operation) {
    const bool all_known = std::all_of(batch.items.begin(), batch.items.end(),
                                       [](const BatchItem& item) { return item.size.has_value(); });
    if (!all_known || operation.passes == 0) {
        return std::nullopt;
    }
    return known_bytes(batch) * operation.passes;
}

/// A pipe has no known size, and is assumed to be long.
bool is_worth_huge_pages(const BatchItem& item) {
    // A shorter file touches too few pages to gain.
    constexpr std::uint64_t least_size = 256 * 1024;
    return item.size.value_or(unlimited) >= least_size;
}

class Runner {
public:
    Runner(const Batch& batch, const Settings& settings, const Operation& operation)
        : batch_(batch), settings_(settings), operation_(operation),
          progress_(settings.verbosity, bytes_to_read(batch, operation)),
          failures_(batch.failures) {}

    int run() {
        const unsigned threads = thread_count(settings_.codec.threads);
        if (std::ranges::any_of(batch_.items, is_worth_huge_pages)) {
            os::prefer_huge_pages(threads);
        }
        // Items share an output only if that is standard output, where order matters.
        if (batch_.items.size() <= 1 || batch_.items.front().output == standard_stream) {
            Context context(options_for(threads));
            for (const BatchItem& item : batch_.items) {
                run_one(item, context);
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
        std::vector<const BatchItem*> others;
        for (const BatchItem& item : batch_.items) {
            if (threads > 1 &&
                (item.size.value_or(0) > large || needs_much_memory(item, operation_.input))) {
                Context context(options_for(threads));
                run_one(item, context);
            } else {
                others.push_back(&item);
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

    void run_one(const BatchItem& item, Context& context) {
        const int status = report_failure(item.name(), [&] {
            if (const auto totals = operation_.run(item, context, progress_)) {
                add_result(item, *totals);
            }
            return exit_success;
        });
        if (status != exit_success) {
            ++failures_;
        }
    }

    void add_result(const BatchItem& item, const Totals& totals) {
        ++successes_;
        original_bytes_ += totals.original_bytes;
        compressed_bytes_ += totals.compressed_bytes;
        if (is_batch() && settings_.verbosity == Verbosity::verbose) {
            print_note(fmt::format("{}: {}", printable(item.name()), operation_.describe(totals)));
        }
    }

    void summarize() const {
        if (!batch_.items.empty() && successes_ == 0 && failures_ == 0) {
            warn_of_nothing_to_do(batch_.items.front().name(),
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
            progress_.finish(batch_.items.front().name(), operation_.describe(totals),
                             totals.original_bytes);
        }
    }

    [[nodiscard]] bool is_batch() const { return batch_.items.size() + batch_.failures != 1; }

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

int run_batch(const Batch& batch, const Settings& settings, const Operation& operation) {
    return Runner(batch, settings, operation).run();
}

} // namespace huff::cli
