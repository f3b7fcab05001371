#include "arguments/plain_form.hpp"

#include "arguments/file_options.hpp"
#include "arguments/help.hpp"
#include "arguments/shared_options.hpp"
#include "commands/commands.hpp"
#include "failure.hpp"
#include "os/console.hpp"

namespace huff::cli {

PlainForm::PlainForm() {
    settings_.has_no_command = true;
    syntax_.footer = help::overview;
    syntax_.everyday = {"-d", "-o", "-c", "-f", "-r", "--rm", "-1", "-9", "--max", "-t", "-l"};
    add_mode_options();
    // The encoder's options are accepted with -d too, because tar -I 'huff -9' runs "huff -9 -d".
    add_conversion_options(syntax_, settings_, "Inputs, each with its own output");
    add_encoder_options(syntax_, settings_);
    add_decoder_options(syntax_, settings_);
    syntax_.add_switch("--json", settings_.json, "With -l, one JSON object per file and line");
    add_threads_option(syntax_, settings_.codec);
    add_verbosity_options(syntax_, settings_.verbosity);
}

void PlainForm::add_mode_options() {
    syntax_.add_flag(
        "-z,--compress", [this] { decompresses_ = tests_ = lists_ = false; },
        "Compress (the default)");
    syntax_.add_switch("-d,--decompress", decompresses_, "Decompress");
    syntax_.add_switch("-t,--test", tests_, "Decode and verify, writing nothing");
    syntax_.add_switch("-l,--list", lists_, "Show sizes and ratio, as 'huff info' does");
    syntax_.add_flag(
        "-n,--no-name", [] {}, "No effect: huff stores no name or time");
}

int PlainForm::run(const Invocation& invocation) {
    if (invocation.arguments.empty() && os::is_terminal(os::standard_input())) {
        print_note(help_text(invocation, syntax_));
        return exit_usage;
    }
    return parse_and_run(invocation, syntax_, [this] { return run_chosen_mode(); });
}

/// As in gzip, -t and -l win over -d wherever they stand, so they never write or remove a file.
int PlainForm::run_chosen_mode() const {
    const bool writes = !tests_ && !lists_;
    if ((settings_.range || settings_.salvage) && !(writes && decompresses_)) {
        throw UsageError("--range and --salvage are for decompressing; use 'huff d'");
    }
    if (settings_.json && !lists_) {
        throw UsageError("--json is for listing; add -l");
    }
    if (!writes && (settings_.output || settings_.output_dir)) {
        throw UsageError("-t and -l write no file; leave out -o and --output-dir");
    }
    if (writes) {
        return decompresses_ ? run_decompress(settings_) : run_compress(settings_);
    }
    return lists_ ? run_info(settings_) : run_test(settings_);
}

} // namespace huff::cli
