#include "stream/read/foreign.hpp"

#include <huff/error.hpp>

#include <array>
#include <string_view>

namespace huff::detail {
namespace {

using namespace std::string_view_literals;

struct Signature {
    size_t offset;
    std::string_view bytes;
    const char* description;
};

constexpr std::array signatures{
    Signature{0, "\x1F\x8B"sv, "a gzip file; try gzip -d"},
    Signature{0, "\x28\xB5\x2F\xFD"sv, "a zstd file; try zstd -d"},
    Signature{0, "\xFD\x37\x7A\x58\x5A\x00"sv, "an xz file; try xz -d"},
    Signature{0, "\x04\x22\x4D\x18"sv, "an lz4 file; try lz4 -d"},
    Signature{0, "BZh"sv, "a bzip2 file; try bzip2 -d"},
    Signature{0, "LZIP"sv, "an lzip file; try lzip -d"},
    Signature{0, "\x1F\x9D"sv, "a compress (.Z) file; try gzip -d"},
    Signature{0, "PK\x03\x04"sv, "a zip file; try unzip"},
    Signature{0, "7z\xBC\xAF\x27\x1C"sv, "a 7-Zip file; try 7z x"},
    Signature{0, "Rar!\x1A\x07"sv, "a RAR file; try unrar x"},
    Signature{257, "ustar"sv, "an uncompressed tar file; try tar -xf"},
};

} // namespace

void fail_foreign(Bytes head) {
    const std::string_view text(reinterpret_cast<const char*>(head.data()), head.size());
    for (const Signature& signature : signatures) {
        if (text.size() > signature.offset &&
            text.substr(signature.offset).starts_with(signature.bytes)) {
            throw Error(ErrorCode::not_huff,
                        std::string("not in huff format: this is ") + signature.description);
        }
    }
    throw Error(ErrorCode::not_huff, "not in huff format");
}

} // namespace huff::detail
