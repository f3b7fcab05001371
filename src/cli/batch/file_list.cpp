#include "batch/file_list.hpp"

#include "failure.hpp"
#include "io/input_file.hpp"

#include <fmt/core.h>

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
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

/// Windows tools save lists as UTF-16, and say so with a byte-order mark.
const char* marked_encoding(std::string_view text) {
    if (text.starts_with("\xFF\xFE\0\0"sv) || text.starts_with("\0\0\xFE\xFF"sv)) {
        return "UTF-32";
    }
    return text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF") ? "UTF-16" : nullptr;
}

std::string to_utf8(std::string text, const char* encoding, std::string_view name) {
    const iconv_t converter = ::iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        throw Failure(name, fmt::format("cannot convert {} on this system; save the list as UTF-8",
                                        encoding));
    }
    std::string converted(2 * text.size(), '\0');
    char* in = text.data();
    char* out = converted.data();
    std::size_t unread = text.size();
    std::size_t room = converted.size();
    ::iconv(converter, &in, &unread, &out, &room);
    ::iconv_close(converter);
    if (unread != 0) {
        throw Failure(
            name, fmt::format("this list starts as {}, but breaks off at byte {}; save it as UTF-8",
                              encoding, text.size() - unread));
    }
    converted.resize(converted.size() - room);
    return converted;
}

bool is_blank(std::string_view line) {
    return line.find_first_not_of(" \t") == std::string_view::npos;
}

} // namespace

std::vector<std::string> read_file_list(const std::string& list, bool null_separated,
                                        bool may_be_null_separated) {
    InputFile input(list);
    std::string text = read_text(input);
    if (const char* const encoding = marked_encoding(text)) {
        text = to_utf8(std::move(text), encoding, input.name());
    }
    const bool has_nul = text.find(nul) != std::string::npos;
    null_separated |= may_be_null_separated && has_nul;
    if (has_nul && !null_separated) {
        throw Failure(input.name(),
                      "this list has NUL bytes; add -0 if they separate the names, or save "
                      "it as UTF-8 if it is UTF-16");
    }

    std::vector<std::string> paths;
    for (std::string_view rest = text; !rest.empty();) {
        const std::size_t end = rest.find_first_of(null_separated ? nul : "\r\n");
        std::string_view path = rest.substr(0, end);
        rest.remove_prefix(std::min(path.size() + 1, rest.size()));
        // A byte-order mark is dropped from any line, because lists get joined with cat.
        if (!null_separated && path.starts_with(utf8_mark)) {
            path.remove_prefix(utf8_mark.size());
        }
        if (null_separated ? !path.empty() : !is_blank(path)) {
            paths.emplace_back(path == standard_stream ? "./-" : path);
        }
    }
    return paths;
}

} // namespace huff::cli
