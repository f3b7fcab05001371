#include "batch/outputs.hpp"

#include "batch/given_output.hpp"
#include "batch/inputs.hpp"
#include "batch/suffix.hpp"
#include "io/pending_file.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <filesystem>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

namespace huff::cli {
namespace {

std::optional<Inode> identify(const std::string& path) {
    FileStatus status{};
    if (::stat(path.c_str(), &status) != 0) {
        return std::nullopt;
    }
    return inode_of(status);
}

/// Creates `folder` and its missing parents. Each is no more open than the folder of the source
/// that it mirrors, since a private folder may be all that protects the files in it.
void create_folder_like(const std::string& folder, const std::string& source, bool durable) {
    if (identify(folder)) {
        return;
    }
    const std::string parent = folder_of(folder);
    if (parent != folder) {
        create_folder_like(parent, folder_of(source), durable);
    }
    FileStatus model{};
    const mode_t rights = ::stat(source.c_str(), &model) == 0 ? model.st_mode : 0;
    if (::mkdir(folder.c_str(), S_IRWXU | (rights & (S_IRWXG | S_IRWXO))) != 0 && errno != EEXIST) {
        throw Failure(folder, "create", errno);
    }
    if (durable) {
        sync_folder(parent);
    }
}

/// Hands out output names, each once, however the paths to them are spelled.
class OutputNames {
public:
    OutputNames(const Settings& settings, InputKind kind, const std::vector<Job>& jobs)
        : settings_(settings), kind_(kind) {
        // No output may replace an input. Without -f nothing is replaced, so none can.
        if (settings.force) {
            for (const Job& job : jobs) {
                if (const auto id = identify(job.input)) {
                    inputs_.insert(*id);
                }
            }
        }
    }

    /// `job` must outlive this object.
    std::string claim(const Job& job) {
        std::string output = choose(job);
        const std::string name = output.substr(output.rfind('/') + 1);
        const auto [holder, is_first] = claimed_.try_emplace({folder_id(output, job), name}, &job);
        if (!is_first) {
            throw Failure(job.input,
                          fmt::format("has the same output as {}, {}; give it a run of its own "
                                      "with another output",
                                      printable(holder->second->input), printable(output)));
        }
        if (const auto id = inputs_.empty() ? std::nullopt : identify(output);
            id && inputs_.contains(*id)) {
            throw Failure(job.input, fmt::format("its output, {}, is the same file as an input; "
                                                 "leave one of them out",
                                                 printable(output)));
        }
        return output;
    }

private:
    [[nodiscard]] std::string choose(const Job& job) const {
        std::string path = job.input;
        if (settings_.output_dir) {
            path = std::filesystem::path(*settings_.output_dir) / job.relative_path;
        }
        auto output = output_name(path, kind_);
        if (!output) {
            throw Failure(job.input, "the name does not end in .huff; give an output name, as in "
                                     "'huff d IN OUT', or use -c");
        }
        return std::move(*output);
    }

    Inode folder_id(const std::string& output, const Job& job) {
        const std::string folder = folder_of(output);
        if (const auto known = folders_.find(folder); known != folders_.end()) {
            return known->second;
        }
        if (settings_.output_dir) {
            create_folder_like(folder, folder_of(job.input), settings_.remove_source);
        }
        const auto id = identify(folder);
        if (!id) {
            throw Failure(output, "create", errno);
        }
        return folders_[folder] = *id;
    }

    const Settings& settings_;
    InputKind kind_;
    std::set<Inode> inputs_;
    std::unordered_map<std::string, Inode> folders_;
    std::map<std::pair<Inode, std::string>, const Job*> claimed_;
};

void name_outputs(Plan& plan, const Settings& settings, InputKind kind) {
    OutputNames names(settings, kind, plan.jobs);
    for (Job& job : plan.jobs) {
        try {
            job.output = job.input == standard_stream ? job.input : names.claim(job);
        } catch (const Failure& failure) {
            plan.reject(failure);
        }
    }
    std::erase_if(plan.jobs, [](const Job& job) { return !job.output; });
}

} // namespace

Plan plan_conversion(const Settings& settings, InputKind kind) {
    std::vector<std::string> paths = settings.paths;
    const std::optional<std::string> given_output = take_given_output(paths, settings, kind);
    Plan plan = collect_inputs(paths, settings, kind);
    if (given_output) {
        for (Job& job : plan.jobs) {
            job.output = given_output;
        }
    } else {
        name_outputs(plan, settings, kind);
    }
    return plan;
}

} // namespace huff::cli
