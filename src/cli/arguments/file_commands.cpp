#include "arguments/file_commands.hpp"

#include "arguments/file_options.hpp"
#include "arguments/help.hpp"
#include "arguments/shared_options.hpp"
#include "commands/commands.hpp"

namespace huff::cli {
namespace {

constexpr const char* in_and_out = "IN [OUT]; with -m, -r or -c, all are inputs";

void add_compress_options(Syntax& syntax, Settings& settings) {
    syntax.footer = help::compress;
    syntax.everyday = {"-o", "-c", "-f", "-m", "-r", "--rm", "-1", "-9", "--max"};
    add_conversion_options(syntax, settings, in_and_out);
    add_encoder_options(syntax, settings);
    add_threads_option(syntax, settings.codec);
    add_verbosity_options(syntax, settings.verbosity);
}

void add_decompress_options(Syntax& syntax, Settings& settings) {
    syntax.footer = help::decompress;
    syntax.everyday = {"-o", "-c", "-f", "-m", "-r", "--rm"};
    add_conversion_options(syntax, settings, in_and_out);
    add_decoder_options(syntax, settings);
    accept_long_option(syntax);
    add_threads_option(syntax, settings.codec);
    add_verbosity_options(syntax, settings.verbosity);
}

void add_test_options(Syntax& syntax, Settings& settings) {
    syntax.footer = help::test;
    add_input_options(syntax, settings, "Files to check (default: standard input)");
    add_max_output_option(syntax, settings.codec);
    accept_long_option(syntax);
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

} // namespace huff::cli
