// huff info
#include "batch/inputs.hpp"
#include "commands/commands.hpp"
#include "io/input_file.hpp"
#include "text/counts.hpp"
#include "text/escape.hpp"
#include "text/json.hpp"
#include "ui/progress.hpp"

#include <huff/info.hpp>

#include <fmt/core.h>

namespace huff::cli {
namespace {

Info examine(const BatchItem& item, const Settings& settings) {
    const bool wants_blocks = settings.verbosity == Verbosity::verbose;
    Progress progress(settings.verbosity, item.size);
    InputFile input(item.input);
    input.refuse_terminal();
    input.report_to(progress);
    Info info = wants_blocks          ? survey_within(input, max_window)
                : input.is_seekable() ? read_info(input)
                                      : read_info_sequential(input);
    input.close();
    return info;
}

/// Original over compressed, so 2 means half the size.
double ratio(std::uint64_t original_bytes, std::uint64_t compressed_bytes) {
    return compressed_bytes == 0
               ? 0
               : static_cast<double>(original_bytes) / static_cast<double>(compressed_bytes);
}

std::string json_array(const std::vector<BlockUsage>& blocks) {
    std::string json = "[";
    for (const BlockUsage& usage : blocks) {
        json +=
            fmt::format(R"({}{{"kind":{},"count":{},"original_bytes":{},"compressed_bytes":{}}})",
                        json.back() == '[' ? "" : ",", json_string(usage.kind), usage.blocks,
                        usage.original_bytes, usage.compressed_bytes);
    }
    return json + ']';
}

std::string json_line(const Info& info, std::string_view path, bool with_blocks) {
    std::string json = fmt::format(
        R"({{{},"original_bytes":{},"compressed_bytes":{},"ratio":{:.4f},"streams":{},"chunks":{})",
        json_name_member("file", path), info.original_bytes, info.compressed_bytes,
        ratio(info.original_bytes, info.compressed_bytes), info.streams, info.chunks);
    if (with_blocks) {
        json += fmt::format(R"(,"window":{},"blocks":{})", info.window, json_array(info.blocks));
        if (!info.blocks_in_calls.empty()) {
            json += R"(,"blocks_in_calls":)" + json_array(info.blocks_in_calls);
        }
    }
    return json + "}\n";
}

std::string describe(const BlockUsage& usage, std::uint64_t window) {
    if (usage.kind != "far") {
        return format_count(usage.blocks, fmt::format("{} block", usage.kind));
    }
    return fmt::format("{} far {}, from a window of {}", usage.blocks,
                       usage.blocks == 1 ? "copy" : "copies", format_size(window));
}

/// It shows exact byte counts, so that scripts can read it too.
class Table {
public:
    void add(const Info& info, std::string_view name) {
        if (files_++ == 0) {
            print_result(fmt::format(row_format, "original", "compressed", "ratio", "streams",
                                     "chunks", "file"));
        }
        print_row(info, printable(name));
        for (const BlockUsage& usage : info.blocks) {
            print_row(usage, "  " + describe(usage, info.window));
            if (usage.kind == "calls") {
                for (const BlockUsage& inner : info.blocks_in_calls) {
                    print_row(inner, "    holding " + describe(inner, info.window));
                }
            }
        }
        sum_.original_bytes += info.original_bytes;
        sum_.compressed_bytes += info.compressed_bytes;
        sum_.streams += info.streams;
        sum_.chunks += info.chunks;
    }

    void finish() const {
        if (files_ > 1) {
            print_row(sum_, fmt::format("(total of {} files)", files_));
        }
    }

private:
    static constexpr std::string_view row_format = "{:>13} {:>13} {:>8} {:>7} {:>7}  {}\n";

    static std::string ratio_text(std::uint64_t original_bytes, std::uint64_t compressed_bytes) {
        const double value = ratio(original_bytes, compressed_bytes);
        return fmt::format("{:.{}f}", value, value < 1000 ? 3 : 0);
    }

    static void print_row(const Info& info, std::string_view label) {
        print_result(fmt::format(row_format, info.original_bytes, info.compressed_bytes,
                                 ratio_text(info.original_bytes, info.compressed_bytes),
                                 info.streams, info.chunks, label));
    }

    static void print_row(const BlockUsage& usage, std::string_view label) {
        print_result(fmt::format(row_format, usage.original_bytes, usage.compressed_bytes,
                                 ratio_text(usage.original_bytes, usage.compressed_bytes), "", "",
                                 label));
    }

    std::size_t files_ = 0;
    Info sum_;
};

} // namespace

int run_info(const Settings& settings) {
    const Batch batch = collect_inputs(settings.paths, settings, InputKind::compressed);
    bool failed = batch.failures > 0;
    Table table;
    for (const BatchItem& item : batch.items) {
        Info info;
        const int status = report_failure(item.name(), [&] {
            info = examine(item, settings);
            return exit_success;
        });
        if (status != exit_success) {
            failed = true;
        } else if (settings.json) {
            print_result(json_line(info, item.input, settings.verbosity == Verbosity::verbose));
        } else {
            table.add(info, item.name());
        }
    }
    table.finish();
    return failed ? exit_failure : exit_success;
}

} // namespace huff::cli
