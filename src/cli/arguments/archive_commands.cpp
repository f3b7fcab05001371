#include "arguments/archive_commands.hpp"

#include "archive/creating/create.hpp"
#include "archive/extracting/extract.hpp"
#include "archive/reading/list.hpp"
#include "arguments/paths.hpp"
#include "arguments/shared_options.hpp"
#include "batch/file_list.hpp"
#include "failure.hpp"
#include "names.hpp"
#include "os/paths.hpp"
#include "text/escape.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace huff::cli {
namespace {

void add_archive_operand(Syntax& syntax, std::string& archive) {
    syntax.add_operand("ARCHIVE", Syntax::Count::one, as_existing_path(store_in(archive)),
                       "A .tar.huff file, or - for a pipe");
}

/// In tar each -C has its effect, so the last one must not simply win.
void add_folder_option(Syntax& syntax, TakeValue take, const std::string& help) {
    syntax.add_single_value("-C,--directory", "DIR", as_path(std::move(take)), help,
                            "name a folder that holds all the paths, or run huff once for each");
}

void add_exclude_options(Syntax& syntax, std::vector<std::string>& globs,
                         std::vector<std::string>& lists) {
    syntax.add_value("--exclude", "GLOB", as_member_name(append_to(globs)),
                     "Leave out what matches; repeatable");
    syntax.add_value("--exclude-from", "LIST", as_path(append_to(lists)),
                     "Leave out each GLOB in LIST, one a line");
}

/// The lists of --exclude-from.
struct GlobLists {
    std::vector<std::string> paths;
    bool null_separated = false;
};

/// Adds the globs in `lists` to `globs`, and then runs `command`, which itself reads `inputs`.
int run_with_listed_globs(const GlobLists& lists, std::vector<std::string>& globs,
                          const std::vector<std::string>& inputs,
                          const std::function<int()>& command) {
    const auto names_stdin = [](const std::vector<std::string>& paths) {
        return std::find(paths.begin(), paths.end(), standard_stream) != paths.end();
    };
    if (names_stdin(lists.paths) && names_stdin(inputs)) {
        throw UsageError("standard input can be read only once; give --exclude-from a file");
    }
    const int status = report_failure("--exclude-from", [&] {
        for (const std::string& list : lists.paths) {
            // -0 may be meant for --files-from alone, so a list without NUL bytes has lines.
            for (std::string& glob : read_list(list, false, lists.null_separated)) {
                if (glob.ends_with(' ') || glob.ends_with('\t')) {
                    print_warning(input_name(list),
                                  "'" + printable(glob) + "' ends in a space, which is part of it");
                }
                globs.push_back(os::with_slashes(std::move(glob)));
            }
        }
        return exit_success;
    });
    return status == exit_success ? command() : status;
}

void refuse_needless_null(bool null_separated, bool has_lists, const std::string& list_option) {
    if (null_separated && !has_lists) {
        throw UsageError("-0 describes a list of files; add " + list_option + " LIST");
    }
}

void add_member_choice(Syntax& syntax, tar::MemberChoice& choice, GlobLists& lists,
                       const std::string& help) {
    syntax.add_operand("MEMBER", Syntax::Count::any, as_member_name(append_to(choice.names)), help);
    syntax.add_switch("--wildcards", choice.wildcards, "Each MEMBER is a glob");
    syntax.add_value(
        "--occurrence", "N",
        [&choice](const std::string& text) {
            choice.occurrence =
                parse_number("--occurrence", text, 1, std::numeric_limits<int>::max());
        },
        "Only the Nth member of each name; 1 is the oldest");
    add_exclude_options(syntax, choice.excluded_globs, lists.paths);
    syntax.add_switch("-0,--null", lists.null_separated, "LIST is separated by NUL bytes");
    syntax.final_steps.emplace_back([&lists] {
        refuse_needless_null(lists.null_separated, !lists.paths.empty(), "--exclude-from");
    });
}

void add_salvage_option(Syntax& syntax, bool& salvage) {
    syntax.add_switch("--salvage", salvage, "Take the intact members of a damaged archive");
}

} // namespace

int archive_command(const Invocation& invocation) {
    tar::CreateRequest request;
    GlobLists lists;
    Syntax syntax;
    syntax.footer = "Examples:\n"
                    "  huff a scans                   writes scans.tar.huff\n"
                    "  huff a model.tar.huff -C runs/7 . --exclude '*.log'\n"
                    "  huff a --append logs.tar.huff today.log\n"
                    "  huff a --update nightly.tar.huff projects\n"
                    "  huff a - scans | ssh host huff x -";
    syntax.everyday = {"--update", "--append", "--exclude", "-C", "-f", "-1", "-9", "--max", "-v"};
    add_archive_operand(syntax, request.archive);
    syntax.add_operand("PATH", Syntax::Count::any, as_path(append_to(request.paths)),
                       "Files and folders to add");
    add_file_list_options(syntax, request.file_lists, request.null_separated);
    add_folder_option(syntax, store_in(request.folder), "Look for the paths in DIR");
    add_exclude_options(syntax, request.excluded_globs, lists.paths);
    syntax.add_switch("--exclude-caches", request.exclude_caches,
                      "Leave out what is beside a CACHEDIR.TAG");
    syntax.add_switch("--dereference", request.dereference, "Add what symbolic links lead to");
    syntax.add_switch("--no-recursion", request.no_recursion, "Add folders without their contents");
    syntax.add_switch("--one-file-system", request.one_file_system,
                      "Do not enter other file systems");
    syntax.add_switch("--numeric-owner", request.numeric_owner, "Store owners by number alone");
    syntax.add_switch("--no-xattrs", request.no_xattrs, "Leave out ACLs and extended attributes");
    syntax.add_switch("--append", request.append, "Add to the archive, or create it");
    syntax.add_switch("--update", request.update, "Add only what is new or changed");
    syntax.add_switch("--ignore-failed-read", request.ignore_failed_read,
                      "Only warn of unreadable or missing files");
    syntax.add_switch("--ignore-changed", request.ignore_changed,
                      "Only warn of files that change or vanish");
    syntax.add_switch("--reproducible", request.reproducible,
                      "Store only names, modes and contents");
    syntax.add_switch("--normalize-modes", request.normalize_modes,
                      "Store every mode as 755 or 644");
    add_force_option(syntax, request.force);
    add_level_options(syntax, request.options);
    add_threads_option(syntax, request.options);
    add_verbosity_options(syntax, request.verbosity, "Name every member");
    return parse_and_run(invocation, syntax, [&] {
        expand_each(request.paths, request.folder);
        lists.null_separated = request.null_separated;
        refuse_needless_null(request.null_separated,
                             !request.file_lists.empty() || !lists.paths.empty(), "--files-from");
        return run_with_listed_globs(lists, request.excluded_globs, request.file_lists,
                                     [&] { return tar::create(request); });
    });
}

int list_command(const Invocation& invocation) {
    tar::ListRequest request;
    GlobLists lists;
    Syntax syntax;
    syntax.footer = "Examples:\n"
                    "  huff l scans.tar.huff\n"
                    "  huff l scans.tar.huff --json | jq -r .name\n"
                    "  huff l --compare scans.tar.huff -C restored";
    syntax.everyday = {"-v", "--wildcards", "--compare", "--json"};
    add_archive_operand(syntax, request.archive);
    add_member_choice(syntax, request.members, lists, "Files and folders to show (default: all)");
    syntax.add_switch("-v,--verbose", request.owners, "Also show the owners");
    syntax.add_switch("--numeric-owner", request.numeric_owner, "Show owners by number");
    add_salvage_option(syntax, request.salvage);
    syntax.add_switch("--json", request.json, "One JSON object per member and line");
    syntax.add_switch("--compare", request.compare, "Show only what is missing or differs on disk");
    add_folder_option(syntax, store_in(request.folder), "Compare with the files in DIR");
    syntax.add_switch("--dereference", request.dereference,
                      "Compare with what symbolic links lead to");
    syntax.add_switch("--no-xattrs", request.no_xattrs,
                      "Do not compare ACLs and extended attributes");
    add_threads_option(syntax, request.options);
    syntax.add_conflict("--compare", "--salvage");
    syntax.add_conflict("--compare", "--occurrence");
    return parse_and_run(invocation, syntax, [&] {
        return run_with_listed_globs(lists, request.members.excluded_globs, {request.archive},
                                     [&] { return tar::list(request); });
    });
}

int extract_command(const Invocation& invocation) {
    tar::ExtractRequest request;
    GlobLists lists;
    Syntax syntax;
    syntax.footer = "Examples:\n"
                    "  huff x scans.tar.huff\n"
                    "  huff x scans.tar.huff scans/2024 -C restored\n"
                    "  huff x scans.tar.huff --wildcards '*.tif' --strip-components 1\n"
                    "  huff x damaged.tar.huff --salvage\n"
                    "  huff x download.tar.huff --max-output 2G";
    syntax.everyday = {"-C", "-f", "--wildcards", "--exclude", "-O", "-v"};
    add_archive_operand(syntax, request.archive);
    add_member_choice(syntax, request.members, lists,
                      "Files and folders to extract (default: all)");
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
    syntax.add_switch("--skip-old-files", request.skip_old_files,
                      "Keep existing files, without an error");
    syntax.add_conflict("--skip-old-files", "--force");
    syntax.add_switch("--privileged", request.privileged,
                      "Restore owners, set-id bits, devices, all xattrs");
    syntax.add_switch("--numeric-owner", request.numeric_owner,
                      "Go by owners' numbers, not their names");
    syntax.add_switch("--no-same-permissions", request.no_same_permissions,
                      "Apply the umask to the modes");
    syntax.add_switch("--no-xattrs", request.no_xattrs, "Leave out ACLs and extended attributes");
    add_max_output_option(syntax, request.options, "Fail rather than extract more than SIZE bytes");
    add_threads_option(syntax, request.options);
    add_verbosity_options(syntax, request.verbosity, "Name every member");
    return parse_and_run(invocation, syntax, [&] {
        return run_with_listed_globs(lists, request.members.excluded_globs, {request.archive},
                                     [&] { return tar::extract(request); });
    });
}

} // namespace huff::cli
