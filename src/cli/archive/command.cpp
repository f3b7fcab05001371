#include "archive/command.hpp"

#include "archive/creating/create.hpp"
#include "archive/extracting/extract.hpp"
#include "archive/reading/list.hpp"
#include "arguments/shared_options.hpp"

#include <limits>
#include <utility>

namespace huff::cli {
namespace {

void add_archive_operand(Syntax& syntax, std::string& archive) {
    syntax.add_operand("ARCHIVE", Syntax::Count::one, store_in(archive),
                       "A .tar.huff file, or - for a pipe");
}

/// In tar each -C has its effect, so the last one must not simply win.
void add_folder_option(Syntax& syntax, TakeValue take, const std::string& help) {
    syntax.add_single_value("-C,--directory", "DIR", std::move(take), help,
                            "name a folder that holds all the paths, or run huff once for each");
}

void add_exclude_option(Syntax& syntax, std::vector<std::string>& globs) {
    syntax.add_value("--exclude", "GLOB", append_to(globs), "Leave out what matches; repeatable");
}

void add_member_choice(Syntax& syntax, tar::MemberChoice& choice, const std::string& help) {
    syntax.add_operand("MEMBER", Syntax::Count::any, append_to(choice.names), help);
    syntax.add_switch("--wildcards", choice.wildcards, "Each MEMBER is a glob");
    add_exclude_option(syntax, choice.excluded_globs);
}

void add_salvage_option(Syntax& syntax, bool& salvage) {
    syntax.add_switch("--salvage", salvage, "Take the intact members of a damaged archive");
}

} // namespace

int archive_command(const Invocation& invocation) {
    tar::CreateRequest request;
    Syntax syntax;
    syntax.footer = "Examples:\n"
                    "  huff a scans                   writes scans.tar.huff\n"
                    "  huff a model.tar.huff -C runs/7 . --exclude '*.log'\n"
                    "  huff a --append logs.tar.huff today.log\n"
                    "  huff a - scans | ssh host huff x -";
    add_archive_operand(syntax, request.archive);
    syntax.add_operand("PATH", Syntax::Count::any, append_to(request.paths),
                       "Files and folders to add");
    add_file_list_options(syntax, request.file_lists, request.null_separated);
    add_folder_option(syntax, store_in(request.folder), "Look for the paths in DIR");
    add_exclude_option(syntax, request.excluded_globs);
    syntax.add_switch("--dereference", request.dereference, "Add what symbolic links lead to");
    syntax.add_switch("--no-recursion", request.no_recursion, "Add folders without their contents");
    syntax.add_switch("--one-file-system", request.one_file_system,
                      "Do not enter other file systems");
    syntax.add_switch("--numeric-owner", request.numeric_owner, "Store owners by number alone");
    syntax.add_switch("--no-xattrs", request.no_xattrs, "Leave out ACLs and extended attributes");
    syntax.add_switch("--append", request.append, "Add to the archive, or create it");
    syntax.add_switch("--reproducible", request.reproducible,
                      "Store only names, modes and contents");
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
    add_member_choice(syntax, request.members, "Files and folders to show (default: all)");
    syntax.add_switch("-v,--verbose", request.owners, "Also show the owners");
    syntax.add_switch("--numeric-owner", request.numeric_owner, "Show them by number");
    add_salvage_option(syntax, request.salvage);
    syntax.add_switch("--json", request.json, "One JSON object per member and line");
    return parse_and_run(invocation, syntax, [&] { return tar::list(request); });
}

int extract_command(const Invocation& invocation) {
    tar::ExtractRequest request;
    Syntax syntax;
    syntax.footer = "Examples:\n"
                    "  huff x scans.tar.huff\n"
                    "  huff x scans.tar.huff scans/2024 -C restored\n"
                    "  huff x scans.tar.huff --wildcards '*.tif' --strip-components 1\n"
                    "  huff x damaged.tar.huff --salvage\n"
                    "  huff x download.tar.huff --max-output 2G";
    add_archive_operand(syntax, request.archive);
    add_member_choice(syntax, request.members, "Files and folders to extract (default: all)");
    add_folder_option(syntax, store_in(request.folder), "Extract into DIR, creating it if need be");
    syntax.add_value(
        "--strip-components", "N",
        [&](const std::string& text) {
            request.stripped_components =
                parse_number("--strip-components", text, 0, std::numeric_limits<int>::max());
        },
        "Drop the first N folders from each name");
    syntax.add_switch("-O,--to-stdout", request.to_stdout, "Print the files' contents instead");
    add_salvage_option(syntax, request.salvage);
    syntax.add_flag(
        "--sparse", [&] { request.holes = tar::HoleMaking::for_all_zeros; },
        "Turn all zeros into holes");
    syntax.add_flag(
        "--no-sparse", [&] { request.holes = tar::HoleMaking::never; },
        "Fill even the recorded holes with zeros");
    add_force_option(syntax, request.force);
    syntax.add_switch("--privileged", request.privileged,
                      "Also owners, set-id bits, devices and all xattrs");
    syntax.add_switch("--numeric-owner", request.numeric_owner,
                      "Go by owners' numbers, not their names");
    syntax.add_switch("--no-same-permissions", request.no_same_permissions,
                      "Apply the umask to the modes");
    syntax.add_switch("--no-xattrs", request.no_xattrs, "Leave out ACLs and extended attributes");
    add_max_output_option(syntax, request.options, "Fail rather than extract more than SIZE bytes");
    add_threads_option(syntax, request.options);
    add_verbosity_options(syntax, request.verbosity, "Name every member");
    return parse_and_run(invocation, syntax, [&] { return tar::extract(request); });
}

} // namespace huff::cli
