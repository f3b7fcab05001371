// What a C program built against huff 3.0 has compiled in, beyond abi_2_0.cpp: one more function,
// and the numbers of a status and four options. So it does not include today's header. It must pass
// with every later shared library, and is never changed to suit one.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

using std::size_t;
using std::uint64_t;

extern "C" {
struct huff_context;
const char* huff_status_message(int status);
size_t huff_compress_bound(size_t size);
huff_context* huff_context_create();
void huff_context_free(huff_context*);
int huff_context_set(huff_context*, int option, uint64_t value);
int huff_context_compress(huff_context*, const void*, size_t, void*, size_t, size_t*);
int huff_context_decompress(huff_context*, const void*, size_t, void*, size_t, size_t*);
int huff_context_compress_stream(huff_context*, const void*, size_t, size_t*, void*, size_t,
                                 size_t*, int last);
int huff_context_flush_stream(huff_context*, void*, size_t, size_t*);
int huff_context_decompress_stream(huff_context*, const void*, size_t, size_t*, void*, size_t,
                                   size_t*, int last);
void huff_context_reset(huff_context*);
}

namespace {

enum : int {
    HUFF_OK = 0,
    HUFF_TRAILING_DATA = 6,
    HUFF_INVALID_ARGUMENT = 11,
    HUFF_WINDOW_LIMIT = 12,
    HUFF_AGAIN = 100
};

enum : int {
    HUFF_OPTION_LEVEL = 1,
    HUFF_OPTION_FORMAT = 6,
    HUFF_OPTION_WINDOW = 7,
    HUFF_OPTION_WINDOW_LIMIT = 8,
    HUFF_OPTION_STOP_AT_END = 9
};

constexpr uint64_t mib = 1 << 20;

void expect(bool holds, const char* what) {
    if (!holds) {
        std::fprintf(stderr, "no longer true: %s\n", what);
        std::exit(EXIT_FAILURE);
    }
}

std::string sample(size_t size) {
    std::string text;
    for (unsigned line = 0; text.size() < size; ++line) {
        text += std::to_string(line * line % 9973) + '\n';
    }
    return text;
}

void set(huff_context* context, int option, uint64_t value) {
    expect(huff_context_set(context, option, value) == HUFF_OK, "an option takes its value");
}

std::string compressed(huff_context* context, const std::string& text) {
    std::string packed(huff_compress_bound(text.size()), '\0');
    size_t size = 0;
    expect(huff_context_compress(context, text.data(), text.size(), packed.data(), packed.size(),
                                 &size) == HUFF_OK,
           "compressing");
    return packed.substr(0, size);
}

/// The status of decompressing, which has to give `text` if it succeeds.
int status_of(huff_context* context, const std::string& packed, const std::string& text) {
    std::string out(text.size(), '\0');
    size_t size = 0;
    const int status = huff_context_decompress(context, packed.data(), packed.size(), out.data(),
                                               out.size(), &size);
    expect(status != HUFF_OK || out == text, "decompressing");
    return status;
}

void check_formats(huff_context* context) {
    const std::string text = sample(1'100'000);
    for (const unsigned format : {1U, 2U, 3U}) {
        set(context, HUFF_OPTION_FORMAT, format);
        const std::string packed = compressed(context, text);
        expect(static_cast<unsigned>(packed[4]) >> 4 == format &&
                   status_of(context, packed, text) == HUFF_OK,
               "each format is written");
    }
    set(context, HUFF_OPTION_FORMAT, 0);
}

void check_level_10(huff_context* context) {
#ifdef HUFF_WITHOUT_DIVSUFSORT
    expect(huff_context_set(context, HUFF_OPTION_LEVEL, 10) == HUFF_INVALID_ARGUMENT, "level 10");
#else
    set(context, HUFF_OPTION_LEVEL, 10);
    const std::string text = sample(20'000);
    expect(status_of(context, compressed(context, text), text) == HUFF_OK, "level 10");
#endif
}

void check_window(huff_context* context) {
    const std::string text = sample(1'100'000);
    expect(huff_context_set(context, HUFF_OPTION_WINDOW, 4096 * mib) == HUFF_INVALID_ARGUMENT,
           "the window has a bound");
    set(context, HUFF_OPTION_WINDOW, 128 * mib);
    expect(status_of(context, compressed(context, text), text) == HUFF_OK, "the default limit");
    set(context, HUFF_OPTION_WINDOW, 256 * mib);
    const std::string packed = compressed(context, text);
    expect(status_of(context, packed, text) == HUFF_WINDOW_LIMIT &&
               std::strcmp(huff_status_message(HUFF_WINDOW_LIMIT), huff_status_message(-1)) != 0,
           "a window above the limit has a status and a message");
    set(context, HUFF_OPTION_WINDOW_LIMIT, 256 * mib);
    expect(status_of(context, packed, text) == HUFF_OK, "a larger limit");
}

void check_messages(huff_context* context) {
    const std::string text = sample(5000);
    std::string room(2 * text.size(), '\0');
    std::string packed;
    size_t size = 0;
    size_t used = 0;
    const auto keep = [&](int status) {
        packed.append(room, 0, size);
        return status;
    };
    const auto write = [&](int last) {
        return keep(huff_context_compress_stream(context, text.data(), text.size(), &used,
                                                 room.data(), room.size(), &size, last));
    };
    const auto flush = [&](size_t capacity) {
        return keep(huff_context_flush_stream(context, room.data(), capacity, &size));
    };
    const auto read = [&](const std::string& in) {
        return huff_context_decompress_stream(context, in.data(), in.size(), &used, room.data(),
                                              room.size(), &size, 0);
    };
    expect(write(0) == HUFF_AGAIN && flush(1) == HUFF_AGAIN && flush(room.size()) == HUFF_OK,
           "a flush asks for room until it is done");
    const std::string flushed = packed;
    expect(write(1) == HUFF_OK, "the stream goes on after a flush");
    expect(read(flushed) == HUFF_AGAIN && room.substr(0, size) == text,
           "a flush hands over everything");
    huff_context_reset(context);

    expect(status_of(context, packed + "more", text + text) == HUFF_TRAILING_DATA,
           "by default, nothing may follow");
    set(context, HUFF_OPTION_STOP_AT_END, 1);
    expect(status_of(context, packed + "more", text + text) == HUFF_OK &&
               read(packed + "more") == HUFF_OK && used == packed.size() && room == text + text,
           "decompression stops at the end of a message");
}

} // namespace

int main() {
    for (const auto check : {check_formats, check_level_10, check_window, check_messages}) {
        huff_context* const context = huff_context_create();
        check(context);
        huff_context_free(context);
    }
}
