#include "batch/given_output.hpp"

#include "batch/suffix.hpp"
#include "io/existing_output.hpp"
#include "io/input_file.hpp"
#include "names.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace huff::cli {
namespace {

std::string_view command_for(InputKind kind) {
    return kind == InputKind::original ? "huff c" : "huff d";
}

/// Whether `huff c` was given the arguments of `huff a`.
bool starts_with_archive(const std::vector<std::string>& paths, InputKind kind) {
    return kind == InputKind::original && paths.front().ends_with(archive_suffix);
}

std::string archive_advice(const std::vector<std::string>& paths) {
    return fmt::format("to make an archive, run 'huff a {} {}{}'", as_argument(paths[0]),
                       as_argument(paths[1]), paths.size() > 2 ? " ..." : "");
}

bool looks_like_earlier_output(Content input, Content output, InputKind kind) {
    if (kind == InputKind::compressed) {
        return !is_compressed(output) && input != Content::other && input != Content::tar;
    }
    if (input == Content::nothing) {
        return is_compressed(output); // What a pipe holds is not known yet.
    }
    return !is_compressed(input) &&
           output == (input == Content::tar ? Content::compressed_tar : Content::compressed);
}

std::string likely_command(const std::string& input, const std::string& output,
                           const Settings& settings, InputKind kind) {
    if (settings.output || input == standard_stream) {
        return "name another output, or remove that file first";
    }
    const bool are_swapped = is_compressed(content_of(input)) == (kind == InputKind::original) &&
                             is_compressed(content_of(output)) == (kind == InputKind::compressed);
    return fmt::format(
        fmt::runtime(are_swapped ? "the input comes first, as in '{0} {2} {1}', and -m makes every "
                                   "path an input"
                                 : "to take both as inputs, run '{0} -m {1} {2}'"),
        command_for(kind), as_argument(input), as_argument(output));
}

/// Refuses an existing output that was probably meant as an input, as in `huff c a.log b.log`.
void check_output(const std::string& input, const std::string& output, const Settings& settings,
                  InputKind kind) {
    if (settings.force && expected_size(output)) {
        return;
    }
    const Content content = content_of(output);
    if (content == Content::folder || output.ends_with('/')) {
        throw Failure(output, fmt::format("is a folder; to write into it, use --output-dir {}",
                                          as_argument(output)));
    }
    // What is wrong with the input, or with using it as the output, is reported when it is opened.
    const bool may_be_mistake = content != Content::nothing && input != output &&
                                output != output_name(input, kind) &&
                                (input == standard_stream || os::status(input));
    if (!may_be_mistake) {
        return;
    }
    const Content source = content_of(input);
    if (source != Content::folder && !looks_like_earlier_output(source, content, kind)) {
        refuse_output(output, likely_command(input, output, settings, kind));
    }
}

std::string take_second_path(std::vector<std::string>& paths, const Settings& settings,
                             InputKind kind) {
    if (paths.size() > 2) {
        throw UsageError(fmt::format(
            "{} paths are given, but only IN and OUT are expected; use -m to give each file its "
            "own output{}",
            paths.size(),
            starts_with_archive(paths, kind) ? ", or, " + archive_advice(paths) : ""));
    }
    if (starts_with_archive(paths, kind) &&
        (!os::status(paths[0]) || content_of(paths[1]) == Content::folder)) {
        throw Failure(paths[0], "is the input here; " + archive_advice(paths));
    }
    check_output(paths[0], paths[1], settings, kind);
    std::string output = std::move(paths.back());
    paths.pop_back();
    return output;
}

void check_destinations(const Settings& settings) {
    const std::string_view first = settings.to_stdout ? "-c" : "-o";
    const std::string_view second = settings.output_dir ? "--output-dir" : "-o";
    if (int{settings.to_stdout} + int{settings.output.has_value()} +
            int{settings.output_dir.has_value()} >
        1) {
        throw UsageError(
            fmt::format("{} and {} both say where to write; leave one out", first, second));
    }
    if (settings.output_dir && settings.output_dir->empty()) {
        throw UsageError("--output-dir: the name is empty; use '.' for the current folder");
    }
    if (settings.output && settings.output->empty()) {
        throw UsageError("-o: the name is empty; use '-' for standard output");
    }
    if (settings.output && (settings.asks_for_batch() || settings.paths.size() > 1)) {
        throw UsageError("-o names the output of one input; for several, use --output-dir DIR, or "
                         "-c to join them");
    }
}

} // namespace

std::optional<std::string> take_given_output(std::vector<std::string>& paths,
                                             const Settings& settings, InputKind kind) {
    check_destinations(settings);
    if (settings.to_stdout) {
        return std::string(standard_stream);
    }
    if (settings.output) {
        check_output(paths.empty() ? std::string(standard_stream) : paths.front(), *settings.output,
                     settings, kind);
        return settings.output;
    }
    const bool reads_stdin = std::count(paths.begin(), paths.end(), standard_stream) > 0;
    if (settings.has_no_command && !settings.output_dir && !paths.empty()) {
        return std::nullopt;
    }
    if (settings.asks_for_batch()) {
        if (reads_stdin) {
            throw UsageError("standard input has no name to give its output in a batch; use -c, "
                             "or a run of its own");
        }
        return std::nullopt;
    }
    if (paths.size() >= 2) {
        return take_second_path(paths, settings, kind);
    }
    if (paths.empty() || reads_stdin) {
        return std::string(standard_stream);
    }
    return std::nullopt;
}

} // namespace huff::cli
