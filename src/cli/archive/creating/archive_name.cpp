#include "archive/creating/archive_name.hpp"

#include "failure.hpp"
#include "io/existing_output.hpp"
#include "names.hpp"
#include "os/paths.hpp"
#include "tar/member_names.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace huff::cli::tar {
namespace {

/// The folder's path without a final slash or, for "." and "..", the name that they stand for.
std::string archive_stem(const CreateRequest& request) {
    const std::string& folder = request.archive;
    const std::vector<std::string_view> parts =
        components(std::string_view(folder).substr(os::root_size(folder)));
    if (!parts.empty() && parts.back() != "..") {
        const std::string_view leaf = parts.back();
        return {folder.data(), leaf.data() + leaf.size()};
    }
    return os::leaf_of(*os::real_path(os::join(request.folder.value_or("."), folder)));
}

bool is_among_paths(const os::Status& file, os::Handle base, const CreateRequest& request) {
    return std::any_of(request.paths.begin(), request.paths.end(), [&](const std::string& path) {
        return os::names_file({base, path}, file, os::follow_if(request.dereference));
    });
}

std::string name_first_advice(const CreateRequest& request) {
    std::string paths = printable(request.archive);
    if (!request.paths.empty()) {
        paths += ' ' + printable(request.paths.front()) + (request.paths.size() > 1 ? " ..." : "");
    }
    return fmt::format("the archive's name comes first, as in 'huff a NAME{} {}'", archive_suffix,
                       paths);
}

} // namespace

void name_archive_after_folder(os::Handle base, CreateRequest& request) {
    // The slash makes a symlink stand for the folder that it leads to.
    const std::string folder = os::with_final_slash(request.archive);
    const std::string stem = archive_stem(request);
    if (request.archive.empty() || request.archive == standard_stream || stem.empty() ||
        !os::status({base, folder})) {
        throw UsageError("PATH is required: use 'huff a ARCHIVE PATH...', or 'huff a DIR' to write "
                         "DIR.tar.huff");
    }
    request.paths = {folder};
    request.archive = stem + std::string(archive_suffix);
}

void refuse_mistaken_archive(os::Handle base, const CreateRequest& request) {
    const std::string& archive = request.archive;
    // `huff a -f notes.txt *.txt` would destroy a file that it was asked to keep.
    const os::Result<os::Status> older = os::status(archive, os::Symlink::itself);
    if (archive != standard_stream && !archive.ends_with(suffix) && older->is_regular() &&
        is_among_paths(*older, base, request)) {
        throw Failure(archive, "is both the archive and a file to add; name another archive");
    }
    if (request.append) {
        return;
    }
    const Content content = content_of(archive);
    // A damaged archive may not show its tar, so a compressed file named like one counts too.
    const bool is_older_archive = content == Content::compressed_tar ||
                                  (is_compressed(content) && archive.ends_with(archive_suffix));
    if (is_older_archive && !request.force) {
        throw Failure(archive, "already exists; use -f to overwrite it, or --append to add to it");
    }
    if (content == Content::folder ||
        (content != Content::nothing && !is_older_archive && !request.force)) {
        refuse_output(archive, name_first_advice(request));
    }
}

void refuse_foreign_archive(InputFile& archive, const CreateRequest& request) {
    if (archive.size() > 0 && !starts_like_huff(archive)) {
        throw Failure(request.archive, "is no huff archive, so --append cannot add to it; " +
                                           name_first_advice(request));
    }
}

} // namespace huff::cli::tar
