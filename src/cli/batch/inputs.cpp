#include "batch/inputs.hpp"

#include "batch/file_list.hpp"
#include "io/input_file.hpp"
#include "io/tree_walk.hpp"
#include "names.hpp"
#include "os/folder.hpp"
#include "os/paths.hpp"
#include "text/counts.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

namespace huff::cli {
namespace {

class Collector {
public:
    Collector(const Settings& settings, InputKind kind) : settings_(settings), kind_(kind) {}

    void add_named(const std::string& path) {
        if (path == standard_stream) {
            batch_.items.push_back({.input = path, .size = expected_size(path)});
        } else if (const os::Result<os::Status> status = os::status(path); !status) {
            batch_.reject(Failure(path, "open", status.error()));
        } else if (!status->is_folder()) {
            batch_.items.push_back({.input = path,
                                    .relative_path = os::confined_part(path),
                                    .size = status->regular_size()});
        } else if (settings_.recursive) {
            add_tree(path, *status);
        } else {
            batch_.reject(Failure(path, kind_ == InputKind::original
                                            ? "is a folder; use -r to compress each file in it, or "
                                              "'huff a' to make one archive"
                                            : "is a folder; use -r for each .huff file in it"));
        }
    }

    Batch take_batch() { return std::move(batch_); }

private:
    void add_tree(const std::string& path, const os::Status& status) {
        const std::size_t known = batch_.items.size() + batch_.failures;
        const std::size_t earlier_links = batch_.skipped_links;
        entered_.clear();
        has_skipped_files_ = false;
        // The slash makes a symlink that the user names stand for its folder.
        const std::string folder = os::with_final_slash(path);
        enter({.name = ".",
               .path = folder,
               .leaf = folder,
               .symlink = os::follow_if(settings_.dereference),
               .is_root = true,
               .status = status});
        while (add_next_file()) {
        }
        // An empty folder is normal for a nightly job, where any warning would be sent as mail.
        if (has_skipped_files_ && batch_.items.size() + batch_.failures == known) {
            warn_of_nothing_to_do(path,
                                  kind_ == InputKind::original ? "it holds no file to compress"
                                                               : "it holds no .huff file",
                                  batch_.skipped_links - earlier_links);
        }
    }

    /// Returns false at the end of the tree.
    bool add_next_file() {
        std::optional<FoundFile> found;
        try {
            found = walk_.next();
        } catch (const Failure& failure) {
            batch_.reject(failure);
            return true;
        }
        if (!found) {
            return false;
        }
        if (const os::Error error = found->examine()) {
            batch_.reject(Failure(found->path, "examine", error));
        } else if (found->status.is_folder()) {
            enter(*found);
        } else if (const char* const reason = reason_to_skip(found->path, found->status)) {
            has_skipped_files_ = true;
            batch_.skipped_links += found->status.is_symlink() ? 1U : 0U;
            note_skipped(settings_, found->path, reason);
        } else {
            batch_.items.push_back({.input = found->path,
                                    .relative_path = found->name,
                                    .size = found->status.size,
                                    .discovered = true});
        }
        return true;
    }

    void enter(const FoundFile& folder) {
        // Under --output-dir, each path to a folder has outputs of its own, so it may be entered
        // again. Otherwise a second visit would write the same files.
        const os::Inode inode = folder.status.inode;
        if (settings_.output_dir ? walk_.folder_above(inode) != nullptr
                                 : !entered_.insert(inode).second) {
            note_skipped(settings_, os::with_final_slash(folder.path),
                         "a folder that was entered already");
            return;
        }
        os::Result<os::File> opened = folder.open(os::OpenFor::listing);
        if (auto leaves = opened ? os::list_folder(*opened) : opened.error()) {
            walk_.enter(folder, std::move(*opened), std::move(*leaves));
        } else {
            batch_.reject(Failure(os::with_final_slash(folder.path), "list", leaves.error()));
        }
    }

    [[nodiscard]] const char* reason_to_skip(std::string_view name,
                                             const os::Status& status) const {
        if (!status.is_regular()) {
            return status.is_symlink() ? "a symbolic link" : "not a regular file";
        }
        if (kind_ == InputKind::original) {
            return has_suffix(name) ? "already compressed" : nullptr;
        }
        return has_suffix(name) ? nullptr : "not a .huff file";
    }

    const Settings& settings_;
    InputKind kind_;
    Batch batch_;
    TreeWalk walk_;
    bool has_skipped_files_ = false; ///< In the current tree.
    /// The folders of the current tree that a symbolic link must not lead into again.
    std::set<os::Inode> entered_;
};

void check_usage(const std::vector<std::string>& paths, const Settings& settings) {
    const auto& lists = settings.file_lists;
    if (settings.null_separated && lists.empty()) {
        throw UsageError("-0 describes a list of files; add --files-from LIST");
    }
    if (settings.asks_for_batch() && paths.empty() && lists.empty()) {
        throw UsageError("no file is named; give paths, or --files-from LIST");
    }
    const auto uses_of_stdin = std::count(paths.begin(), paths.end(), standard_stream) +
                               std::count(lists.begin(), lists.end(), standard_stream);
    if (uses_of_stdin > 1) {
        throw UsageError("standard input can be read only once; give '-' once");
    }
}

} // namespace

Batch collect_inputs(const std::vector<std::string>& paths, const Settings& settings,
                     InputKind kind) {
    check_usage(paths, settings);
    Collector collector(settings, kind);
    if (paths.empty() && settings.file_lists.empty()) {
        collector.add_named(std::string(standard_stream));
    }
    for (const std::string& path : paths) {
        collector.add_named(path);
    }
    for (const std::string& list : settings.file_lists) {
        for (const std::string& path :
             read_file_list(list, settings.null_separated, settings.may_be_null_separated)) {
            collector.add_named(path);
        }
    }
    return collector.take_batch();
}

void warn_of_nothing_to_do(std::string_view path, std::string_view reason,
                           std::size_t skipped_links) {
    std::string message = fmt::format("nothing to do: {}", reason);
    if (skipped_links > 0) {
        message += "; add --dereference to follow " + format_count(skipped_links, "symbolic link");
    }
    print_warning(path, message);
}

void note_skipped(const Settings& settings, std::string_view path, std::string_view reason) {
    if (settings.verbosity == Verbosity::verbose) {
        print_note(fmt::format("{}: skipped: {}", printable(path), reason));
    }
}

} // namespace huff::cli
