#include "arguments/file_commands.hpp"

#include "arguments/help.hpp"
#include "arguments/shared_options.hpp"
#include "commands/commands.hpp"
#include "ui/sizes.hpp"

namespace huff::cli {
namespace {

void add_input_options(Syntax& syntax, Settings& settings, const std::string& paths_help) {
    syntax.add_operand("PATH", Syntax::Count::any, append_to(settings.paths), paths_help);
    syntax.add_switch("-r,--recursive", settings.recursive, "Take the files in folders");
    add_file_list_options(syntax, settings.file_lists, settings.null_separated);
}

void add_conversion_options(Syntax& syntax, Settings& settings) {
    syntax.add_switch("-m,--multiple", settings.multiple, "Give each file its own output");
    add_input_options(syntax, settings, "IN [OUT]; with -m, -r or -c, all are inputs");
    syntax.add_value("--output-dir", "DIR", store_in(settings.output_dir),
                     "Write under DIR, keeping relative paths");
    syntax.add_switch("-c,--stdout", settings.to_stdout, "Write to standard output");
    add_force_option(syntax, settings.force);
    syntax.add_flag(
        "-k,--keep", [&settings] { settings.remove_source = false; },
        "Keep the input (the default)");
    syntax.add_flag(
        "--rm", [&settings] { settings.remove_source = true; },
        "Remove the input once the output is on disk");
}

void add_encoder_options(Syntax& syntax, Settings& settings) {
    add_level_options(syntax, settings.codec);
    syntax.add_switch("--single-tree", settings.single_tree,
                      "The textbook method: one tree, two passes");
}

void add_compress_options(Syntax& syntax, Settings& settings) {
    syntax.footer = help::compress;
    add_conversion_options(syntax, settings);
    add_encoder_options(syntax, settings);
    add_threads_option(syntax, settings.codec);
    add_verbosity_options(syntax, settings.verbosity);
}

void add_decompress_options(Syntax& syntax, Settings& settings) {
    syntax.footer = help::decompress;
    add_conversion_options(syntax, settings);
    syntax.add_value(
        "--range", "OFFSET:LENGTH",
        [&settings](const std::string& text) { settings.range = parse_range("--range", text); },
        "Restore only these bytes of the original");
    syntax.add_switch("--salvage", settings.salvage, "Restore what is left of a damaged file");
    add_max_output_option(syntax, settings.codec);
    add_threads_option(syntax, settings.codec);
    add_verbosity_options(syntax, settings.verbosity);
}

void add_test_options(Syntax& syntax, Settings& settings) {
    syntax.footer = help::test;
    add_input_options(syntax, settings, "Files to check (default: standard input)");
    add_max_output_option(syntax, settings.codec);
    add_threads_option(syntax, settings.codec);
    add_verbosity_options(syntax, settings.verbosity);
}

void add_info_options(Syntax& syntax, Settings& settings) {
    syntax.footer = help::info;
    add_input_options(syntax, settings, "Files to describe (default: standard input)");
    syntax.add_switch("--json", settings.json, "One JSON object per file and line");
    add_verbosity_options(syntax, settings.verbosity, "Decode, and show how blocks were coded");
}

int run_with_settings(const Invocation& invocation, void (*add_options)(Syntax&, Settings&),
                      int (*run)(const Settings&)) {
    Settings settings;
    Syntax syntax;
    add_options(syntax, settings);
    return parse_and_run(invocation, syntax, [&] { return run(settings); });
}

} // namespace

int compress_command(const Invocation& invocation) {
    return run_with_settings(invocation, add_compress_options, run_compress);
}

int decompress_command(const Invocation& invocation) {
    return run_with_settings(invocation, add_decompress_options, run_decompress);
}

int test_command(const Invocation& invocation) {
    return run_with_settings(invocation, add_test_options, run_test);
}

int info_command(const Invocation& invocation) {
    return run_with_settings(invocation, add_info_options, run_info);
}

int plain_command(const Invocation& invocation) {
    Settings settings;
    Syntax syntax;
    bool decompresses = false;
    syntax.footer = help::overview;
    syntax.add_switch("-d,--decompress", decompresses, "Decompress instead of compressing");
    syntax.add_switch("-c,--stdout", settings.to_stdout, "Write to standard output (always so)");
    syntax.add_switch("-f,--force", settings.force, "Allow compressed data on a terminal");
    add_encoder_options(syntax, settings);
    add_max_output_option(syntax, settings.codec);
    add_threads_option(syntax, settings.codec);
    add_verbosity_options(syntax, settings.verbosity, "Print a summary");
    return parse_and_run(invocation, syntax, [&] {
        return decompresses ? run_decompress(settings) : run_compress(settings);
    });
}

} // namespace huff::cli
