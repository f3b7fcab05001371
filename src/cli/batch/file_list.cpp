#include "batch/file_list.hpp"

#include "failure.hpp"
#include "io/input_file.hpp"
#include "names.hpp"
#include "os/paths.hpp"
#include "text/wide_encodings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

namespace huff::cli {
namespace {

using namespace std::string_view_literals;

constexpr auto nul = "\0"sv;
constexpr auto utf8_mark = "\xEF\xBB\xBF"sv;

std::string read_text(InputFile& input) {
    std::string text;
    std::array<char, 64 * 1024> buffer;
    while (const std::size_t count = input.read(std::as_writable_bytes(std::span(buffer)))) {
        text.append(buffer.data(), count);
    }
    return text;
}

/// The list as UTF-8, if a byte-order mark says that it is in another encoding.
std::string decoded(std::string text, std::string_view name) {
    const std::optional<WideEncoding> encoding = marked_encoding(text);
    if (!encoding) {
        return text;
    }
    ConvertedText converted = to_utf8(text, *encoding);
    if (converted.bytes_read != text.size()) {
        throw Failure(
            name, fmt::format("this list starts as {}, but breaks off at byte {}; save it as UTF-8",
                              encoding->name, converted.bytes_read));
    }
    return std::move(converted.utf8);
}

bool is_blank(std::string_view line) {
    return line.find_first_not_of(" \t") == std::string_view::npos;
}

} // namespace

std::vector<std::string> read_list(const std::string& list, bool null_separated,
                                   bool may_be_null_separated) {
    InputFile input(list);
    const std::string text = decoded(read_text(input), input.name());
    const bool has_nul = text.find(nul) != std::string::npos;
    null_separated |= may_be_null_separated && has_nul;
    if (has_nul && !null_separated) {
        throw Failure(input.name(),
                      "this list has NUL bytes; add -0 if they separate the names, or save "
                      "it as UTF-8 if it is UTF-16");
    }

    std::vector<std::string> entries;
    for (std::string_view rest = text; !rest.empty();) {
        const std::size_t end = rest.find_first_of(null_separated ? nul : "\r\n");
        std::string_view entry = rest.substr(0, end);
        rest.remove_prefix(std::min(entry.size() + 1, rest.size()));
        // A byte-order mark is dropped from any line, because lists get joined with cat.
        if (!null_separated && entry.starts_with(utf8_mark)) {
            entry.remove_prefix(utf8_mark.size());
        }
        if (null_separated ? !entry.empty() : !is_blank(entry)) {
            entries.emplace_back(entry);
        }
    }
    return entries;
}

std::vector<std::string> read_file_list(const std::string& list, bool null_separated,
                                        bool may_be_null_separated) {
    std::vector<std::string> paths = read_list(list, null_separated, may_be_null_separated);
    for (std::string& path : paths) {
        path = path == standard_stream ? "./-" : os::portable_path(std::move(path));
    }
    return paths;
}

} // namespace huff::cli
