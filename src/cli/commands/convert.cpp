#include "commands/convert.hpp"

#include "failure.hpp"
#include "ui/sizes.hpp"

#include <fmt/core.h>

#include <unistd.h>

#include <cerrno>

namespace huff::cli {
namespace {

void remove_source(InputFile& input, const OutputFile& output) {
    const std::string& path = input.name();
    if (!output.is_new_file()) {
        print_warning(path, "not removed, because the output is not a file that huff created");
        return;
    }
    FileStatus named{};
    if (::lstat(path.c_str(), &named) != 0) {
        throw Failure(path, "remove", errno);
    }
    if (!S_ISREG(named.st_mode)) {
        print_warning(path, "not removed, because it is not a regular file");
        return;
    }
    // This is checked as late as possible, since syncing the output can take seconds.
    if (!is_same_file(named, input.status()) || input.has_changed()) {
        throw Failure(path, "changed while it was read, so it is not removed; run again with -f "
                            "once nothing writes to it");
    }
    input.close();
    if (::unlink(path.c_str()) != 0) {
        throw Failure(path, "remove", errno);
    }
    if (named.st_nlink > 1) {
        print_warning(path, fmt::format("removed, but no space is freed, because it has {}",
                                        format_count(named.st_nlink - 1, "other hard link")));
    }
}

} // namespace

Totals convert(InputFile& input, const std::string& output_path, OutputOptions options,
               const Settings& settings, Progress& progress,
               const std::function<Totals(Sink&)>& code) {
    options.force = settings.force;
    options.durable = settings.remove_source && !input.is_stdin();
    options.source = &input;
    OutputFile output(output_path, options);
    input.report_to(progress);
    output.report_to(progress);

    const Totals totals = code(output);
    if (input.has_changed()) {
        print_warning(input.name(), "changed while it was read; the output holds what was read");
    }
    output.commit();

    if (options.durable) {
        remove_source(input, output);
    } else {
        input.close();
    }
    return totals;
}

} // namespace huff::cli
