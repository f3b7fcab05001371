#include "batch/inputs.hpp"

#include "batch/file_list.hpp"
#include "batch/suffix.hpp"
#include "io/input_file.hpp"
#include "ui/escape.hpp"
#include "ui/sizes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <set>
#include <system_error>
#include <utility>

namespace huff::cli {
namespace {

namespace fs = std::filesystem;

/// A path that is absolute, or climbs with "..", would lead out of --output-dir.
std::string relative_part(const fs::path& path) {
    const fs::path normal = path.lexically_normal();
    const bool leads_out = normal.is_absolute() || (!normal.empty() && *normal.begin() == "..");
    return leads_out ? normal.filename() : normal;
}

class Collector {
public:
    Collector(const Settings& settings, InputKind kind) : settings_(settings), kind_(kind) {}

    void add_named(const std::string& path) {
        FileStatus status{};
        if (path == standard_stream) {
            plan_.jobs.push_back({.input = path, .size = expected_size(path)});
        } else if (::stat(path.c_str(), &status) != 0) {
            plan_.reject(Failure(path, "open", errno));
        } else if (!S_ISDIR(status.st_mode)) {
            plan_.jobs.push_back({.input = path,
                                  .relative_path = relative_part(path),
                                  .size = regular_size(status)});
        } else if (settings_.recursive) {
            add_tree(path, status);
        } else {
            plan_.reject(Failure(path, kind_ == InputKind::original
                                           ? "is a folder; use -r to compress each file in it, or "
                                             "'huff a' to make one archive"
                                           : "is a folder; use -r for each .huff file in it"));
        }
    }

    Plan take_plan() { return std::move(plan_); }

private:
    void add_tree(const std::string& path, const FileStatus& status) {
        const std::size_t known = plan_.jobs.size() + plan_.failures;
        const std::size_t earlier_links = plan_.skipped_links;
        entered_.clear();
        has_skipped_files_ = false;
        add_folder(path.ends_with('/') ? path : path + '/', "", status);
        // An empty folder is normal for a nightly job, where any warning would be sent as mail.
        if (has_skipped_files_ && plan_.jobs.size() + plan_.failures == known) {
            warn_of_nothing_to_do(path,
                                  kind_ == InputKind::original ? "it holds no file to compress"
                                                               : "it holds no .huff file",
                                  plan_.skipped_links - earlier_links);
        }
    }

    /// `root` ends in a slash, and so does `subfolder` unless it is empty.
    void add_folder(const std::string& root, const std::string& subfolder,
                    const FileStatus& status) {
        const Inode id = inode_of(status);
        if (!entered_.insert(id).second) {
            note_skipped(settings_, root + subfolder, "a folder that was entered already");
            return;
        }
        for (const std::string& name : sorted_names(root + subfolder)) {
            add_entry(root, subfolder + name);
        }
        // Under --output-dir, each path to a folder has outputs of its own, so it may be entered
        // again. Otherwise a second visit would write the same files.
        if (settings_.output_dir) {
            entered_.erase(id);
        }
    }

    void add_entry(const std::string& root, const std::string& relative_path) {
        const std::string path = root + relative_path;
        FileStatus status{};
        if ((settings_.dereference ? ::stat : ::lstat)(path.c_str(), &status) != 0) {
            plan_.reject(Failure(path, "examine", errno));
        } else if (S_ISDIR(status.st_mode)) {
            add_folder(root, relative_path + '/', status);
        } else if (const char* const reason = reason_to_skip(path, status)) {
            has_skipped_files_ = true;
            plan_.skipped_links += S_ISLNK(status.st_mode) ? 1U : 0U;
            note_skipped(settings_, path, reason);
        } else {
            plan_.jobs.push_back({.input = path,
                                  .relative_path = relative_path,
                                  .size = regular_size(status),
                                  .discovered = true});
        }
    }

    std::vector<std::string> sorted_names(const std::string& folder) {
        std::vector<std::string> names;
        std::error_code error;
        for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
             entry.increment(error)) {
            names.push_back(entry->path().filename());
        }
        if (error) {
            plan_.reject(Failure(folder, "list", error.value()));
        }
        std::sort(names.begin(), names.end());
        return names;
    }

    [[nodiscard]] const char* reason_to_skip(std::string_view name,
                                             const FileStatus& status) const {
        if (!S_ISREG(status.st_mode)) {
            return S_ISLNK(status.st_mode) ? "a symbolic link" : "not a regular file";
        }
        if (kind_ == InputKind::original) {
            return has_suffix(name) ? "already compressed" : nullptr;
        }
        return has_suffix(name) ? nullptr : "not a .huff file";
    }

    const Settings& settings_;
    InputKind kind_;
    Plan plan_;
    bool has_skipped_files_ = false; ///< In the current tree.
    /// The folders of the current tree that a symbolic link must not lead into again.
    std::set<Inode> entered_;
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

Plan collect_inputs(const std::vector<std::string>& paths, const Settings& settings,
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
    return collector.take_plan();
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
