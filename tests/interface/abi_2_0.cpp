// What a C program built against huff 2.0 has compiled in: the functions' types, and the numbers of
// the statuses and options. So it does not include today's header. It must pass with every later
// shared library, and is never changed to suit one.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

using std::size_t;
using std::uint64_t;

extern "C" {
struct huff_context;
const char* huff_version();
const char* huff_status_message(int status);
size_t huff_compress_bound(size_t size);
int huff_compress(const void*, size_t, void*, size_t, size_t*, int level);
int huff_decompress(const void*, size_t, void*, size_t, size_t*);
int huff_decompressed_size(const void*, size_t, uint64_t*);
huff_context* huff_context_create();
void huff_context_free(huff_context*);
int huff_context_set(huff_context*, int option, uint64_t value);
int huff_context_compress(huff_context*, const void*, size_t, void*, size_t, size_t*);
int huff_context_decompress(huff_context*, const void*, size_t, void*, size_t, size_t*);
int huff_context_decompress_range(huff_context*, const void*, size_t, uint64_t, void*, size_t,
                                  size_t*);
int huff_context_compress_stream(huff_context*, const void*, size_t, size_t*, void*, size_t,
                                 size_t*, int last);
int huff_context_decompress_stream(huff_context*, const void*, size_t, size_t*, void*, size_t,
                                   size_t*, int last);
void huff_context_reset(huff_context*);
}

namespace {

void expect(bool holds, const char* what) {
    if (!holds) {
        std::fprintf(stderr, "no longer true: %s\n", what);
        std::exit(EXIT_FAILURE);
    }
}

/// A little more than one chunk.
std::string sample() {
    std::string text;
    for (unsigned line = 0; text.size() < 1'100'000; ++line) {
        text += std::to_string(line * line % 9973) + '\n';
    }
    return text;
}

std::string check_plain_calls(const std::string& text) {
    expect(*huff_version() != '\0' && std::strcmp(huff_status_message(0), "success") == 0, "names");
    expect(huff_compress_bound(10'000) == 10'021, "the bound");
    std::string packed(huff_compress_bound(text.size()), '\0');
    std::string out(text.size(), '\0');
    size_t size = 0;
    expect(huff_compress(text.data(), text.size(), packed.data(), packed.size(), &size, 0) == 0,
           "compressing");
    packed.resize(size);
    uint64_t claimed = 0;
    expect(huff_decompressed_size(packed.data(), size, &claimed) == 0 && claimed == text.size(),
           "the size");
    const auto status_of = [&](const std::string& in, size_t room) {
        return huff_decompress(in.data(), in.size(), out.data(), room, &size);
    };
    expect(status_of(packed, out.size()) == 0 && out == text, "decompressing");
    std::string damaged = packed;
    damaged[30] ^= 1;
    expect(status_of("", 9) == 1 && status_of("text", 9) == 2 && status_of("\x89HUF\xF0", 9) == 3 &&
               status_of(packed.substr(0, 99), 9) == 4 && status_of(damaged, 9) == 5 &&
               status_of(packed + "?", out.size()) == 6 && status_of(packed, 9) == 7,
           "statuses keep their numbers");
    return packed;
}

void check_context(huff_context* context, const std::string& text, const std::string& packed) {
    std::string out(huff_compress_bound(text.size()), '\0');
    size_t size = 0;
    size_t used = 0;
    expect(huff_context_set(context, 1, 9) == 0 && huff_context_set(context, 1, 0) == 0 &&
               huff_context_set(context, 2, 2) == 0 && huff_context_set(context, 3, 257) == 11 &&
               huff_context_set(context, 3, 0) == 0 && huff_context_set(context, 4, 2) == 11 &&
               huff_context_set(context, 4, 1) == 0,
           "options keep their numbers");
    expect(huff_context_compress(context, text.data(), text.size(), out.data(), out.size(),
                                 &size) == 0 &&
               out.substr(0, size) == packed,
           "a context writes the same bytes");
    expect(huff_context_compress_stream(context, text.data(), text.size(), &used, out.data(),
                                        out.size(), &size, 1) == 0 &&
               out.substr(0, size) == packed,
           "so does streaming");
    expect(huff_context_decompress_stream(context, packed.data(), packed.size(), &used, out.data(),
                                          out.size(), &size, 0) == 100 &&
               used == packed.size() && out.substr(0, size) == text,
           "a stream goes on until the last input");
    huff_context_reset(context);
    const auto range_at = [&](uint64_t offset) {
        return huff_context_decompress_range(context, packed.data(), packed.size(), offset,
                                             out.data(), 50, &size);
    };
    expect(range_at(1'090'000) == 0 && out.substr(0, size) == text.substr(1'090'000, 50) &&
               range_at(text.size() + 1) == 9,
           "ranges");
    expect(huff_context_set(context, 5, 100) == 0 &&
               huff_context_decompress(context, packed.data(), packed.size(), out.data(),
                                       out.size(), &size) == 8,
           "the output limit");
}

} // namespace

int main() {
    const std::string text = sample();
    huff_context* const context = huff_context_create();
    check_context(context, text, check_plain_calls(text));
    huff_context_free(context);
}
