#include "commands/convert.hpp"

#include "failure.hpp"
#include "os/folder.hpp"
#include "text/counts.hpp"

#include <fmt/core.h>

namespace huff::cli {
namespace {

void remove_source(InputFile& input, const OutputFile& output) {
    const std::string& path = input.name();
    if (!output.is_new_file()) {
        print_warning(path, "not removed, because the output is not a file that huff created");
        return;
    }
    const os::Status named = checked(os::status(path, os::Symlink::itself), path, "remove");
    if (!named.is_regular()) {
        print_warning(path, "not removed, because it is not a regular file");
        return;
    }
    // This is checked as late as possible, since syncing the output can take seconds.
    if (named.inode != input.status().inode || input.has_changed()) {
        throw Failure(path, "changed while it was read, so it is not removed; run again with -f "
                            "once nothing writes to it");
    }
    input.close();
    check(os::remove_file(path), path, "remove");
    if (named.link_count > 1) {
        print_warning(path, fmt::format("removed, but no space is freed, because it has {}",
                                        format_count(named.link_count - 1, "other hard link")));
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
