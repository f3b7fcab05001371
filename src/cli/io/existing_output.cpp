#include "io/existing_output.hpp"

#include "failure.hpp"
#include "io/input_file.hpp"
#include "io/output_file.hpp"
#include "tar/header_block.hpp"

#include <huff/error.hpp>
#include <huff/huff.hpp>

#include <fmt/core.h>

namespace huff::cli {
namespace {

/// An empty tar has no header, only blocks of zeros, and is not recognised.
bool is_tar(SeekableSource& source) {
    constexpr std::uint64_t signature_offset = tar::field::magic.offset;
    constexpr std::string_view signature = "ustar"; // The magics of POSIX and GNU both start so.
    std::string found(signature.size(), '\0');
    return source.size() >= signature_offset + signature.size() &&
           source.read_at(signature_offset, std::as_writable_bytes(std::span(found))) > 0 &&
           found == signature;
}

Content read_content(InputFile& file) {
    if (!starts_like_huff(file)) {
        return is_tar(file) ? Content::tar : Content::other;
    }
    try {
        Reader original(file);
        return is_tar(original) ? Content::compressed_tar : Content::compressed;
    } catch (const Error&) {
        return Content::compressed;
    }
}

bool is_folder(const std::string& path) {
    return os::status(path)->is_folder();
}

} // namespace

Content content_of(const std::string& path) {
    if (open_output_named_by(path)) {
        return Content::nothing;
    }
    if (expected_size(path).value_or(0) == 0) {
        return is_folder(path) ? Content::folder : Content::nothing;
    }
    try {
        InputFile file(path);
        return read_content(file);
    } catch (const Failure&) {
        return Content::other;
    }
}

void refuse_output(const std::string& path, std::string_view advice) {
    throw Failure(path, fmt::format("{}, and is the output here; {}",
                                    is_folder(path) ? "is a folder" : "already exists", advice));
}

} // namespace huff::cli
