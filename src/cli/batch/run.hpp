// Running items, in parallel where that helps, and reporting on them.
#pragma once

#include "batch/batch.hpp"
#include "settings.hpp"
#include "ui/progress.hpp"

#include <huff/context.hpp>
#include <huff/stream.hpp>

#include <functional>
#include <optional>
#include <string>

namespace huff::cli {

/// What a command does with each file.
struct Operation {
    /// The context has Settings::codec and this item's share of the threads. Returns nothing if it
    /// skipped the file, and throws if it failed.
    std::function<std::optional<Totals>(const BatchItem&, Context&, Progress&)> run;
    /// For -v and the summary.
    std::function<std::string(const Totals&)> describe;
    /// How often each input is read, or 0 if that cannot be told beforehand.
    unsigned passes = 1;
    InputKind input = InputKind::compressed;
};

/// One failure does not stop the other items. Returns the worst exit status.
int run_batch(const Batch& batch, const Settings& settings, const Operation& operation);

} // namespace huff::cli
