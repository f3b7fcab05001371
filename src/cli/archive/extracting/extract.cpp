#include "archive/extracting/extract.hpp"

#include "archive/extracting/extraction.hpp"
#include "names.hpp"
#include "os/process.hpp"
#include "text/counts.hpp"
#include "text/escape.hpp"
#include "threads.hpp"

#include <huff/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace huff::cli::tar {
namespace {

/// One thread parses all the headers, and cannot feed many more writers than this.
constexpr unsigned most_writers = 4;

int extract_archive(const ExtractRequest& request) {
    using Access = ArchiveInput::Access;
    const Access access = request.members.names.empty() ? Access::everything : Access::parts;
    InputFile file(request.archive);
    const bool total_is_known =
        access == Access::everything && !request.salvage && file.is_seekable();
    Progress progress(request.verbosity,
                      total_is_known ? std::optional(file.size()) : std::nullopt);
    file.report_to(progress);

    const unsigned threads = thread_count(request.options.threads);
    const unsigned writers = request.to_stdout ? 0 : std::min(threads / 2, most_writers);
    os::prefer_huge_pages(threads);
    ArchiveInput input(file, request.salvage ? Access::salvage : access, threads - writers);
    // This comes first, so that a file that is no archive does not get a target folder made for it.
    ChosenMembers chosen(input, request.members);
    const Extracted done = request.to_stdout
                               ? extract_to_stdout(request, chosen, file, progress)
                               : extract_to_folder(request, chosen, file.status(), writers);

    const std::vector<Failure> missing = chosen.missing();
    for (const Failure& failure : missing) {
        print_error(failure.what());
    }
    progress.finish(
        file.name(),
        fmt::format("{}, {}", format_count(done.members, "member"), format_size(done.bytes)),
        done.bytes);
    return done.failures == 0 && missing.empty() ? exit_success : exit_failure;
}

} // namespace

void check_output_limit(const ExtractRequest& request, std::string_view name, std::uint64_t size,
                        std::uint64_t so_far) {
    if (size > request.options.max_output - so_far) {
        throw Error(ErrorCode::output_limit,
                    fmt::format("{} would take the output past the limit of {}", printable(name),
                                format_count(request.options.max_output, "byte")));
    }
}

int extract(const ExtractRequest& request) {
    return report_failure(
        input_name(request.archive), [&] { return extract_archive(request); }, InputRole::archive);
}

} // namespace huff::cli::tar
