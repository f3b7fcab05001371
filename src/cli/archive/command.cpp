#include "archive/command.hpp"

#include "archive/create.hpp"
#include "archive/extract.hpp"
#include "archive/list.hpp"
#include "arguments/shared_options.hpp"

namespace huff::cli {
namespace {

void add_archive_operand(Syntax& syntax, std::string& archive) {
    syntax.add_operand("ARCHIVE", Syntax::Count::one, store_in(archive),
                       "A .tar.huff file, or - for a pipe");
}

/// In tar each -C has its effect, so the last one must not simply win.
void add_folder_option(Syntax& syntax, std::string& folder, const std::string& help) {
    syntax.add_single_value("-C,--directory", "DIR", store_in(folder), help,
                            "name a folder that holds all the paths, or run huff once for each");
}

} // namespace

int archive_command(const Invocation& invocation) {
    tar::CreateRequest request;
    Syntax syntax;
    syntax.footer = "Examples:\n"
                    "  huff a scans.tar.huff scans\n"
                    "  huff a model.tar.huff -C runs/7 . --exclude '*.log'\n"
                    "  huff a - scans | ssh host huff x -";
    add_archive_operand(syntax, request.archive);
    syntax.add_operand("PATH", Syntax::Count::at_least_one, append_to(request.paths),
                       "Files and folders to add");
    add_folder_option(syntax, request.folder, "Look for the paths in DIR");
    syntax.add_value("--exclude", "GLOB", append_to(request.excluded_globs),
                     "Leave out what matches; repeatable");
    add_force_option(syntax, request.force);
    add_level_options(syntax, request.options);
    add_threads_option(syntax, request.options);
    add_verbosity_options(syntax, request.verbosity, "Name every member");
    return parse_and_run(invocation, syntax, [&] { return tar::create(request); });
}

int list_command(const Invocation& invocation) {
    tar::ListRequest request;
    Syntax syntax;
    syntax.footer = "Examples:\n"
                    "  huff l scans.tar.huff\n"
                    "  huff l scans.tar.huff --json | jq -r .name";
    add_archive_operand(syntax, request.archive);
    syntax.add_switch("--json", request.json, "One JSON object per member and line");
    return parse_and_run(invocation, syntax, [&] { return tar::list(request); });
}

int extract_command(const Invocation& invocation) {
    tar::ExtractRequest request;
    Syntax syntax;
    syntax.footer = "Examples:\n"
                    "  huff x scans.tar.huff\n"
                    "  huff x scans.tar.huff scans/2024 -C restored\n"
                    "  huff x download.tar.huff --max-output 2G";
    add_archive_operand(syntax, request.archive);
    syntax.add_operand("MEMBER", Syntax::Count::any, append_to(request.members),
                       "Files and folders to extract (default: all)");
    add_folder_option(syntax, request.folder, "Extract into DIR, creating it if need be");
    add_force_option(syntax, request.force);
    syntax.add_switch("--privileged", request.privileged,
                      "Also restore owners, set-id bits and devices");
    add_max_output_option(syntax, request.options, "Fail rather than extract more than SIZE bytes");
    add_threads_option(syntax, request.options);
    add_verbosity_options(syntax, request.verbosity, "Name every member");
    return parse_and_run(invocation, syntax, [&] { return tar::extract(request); });
}

} // namespace huff::cli
