/* A C99 program that makes every call of the C interface, and fails unless each does its job. */
#include <huff/huff.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { data_size = 1200000, room = data_size + 1000 };

static unsigned char data[data_size], packed[room], streamed[room], restored[room];

static void expect(int holds, const char* what) {
    if (!holds) {
        fprintf(stderr, "huff %s fails: %s\n", huff_version(), what);
        exit(EXIT_FAILURE);
    }
}

static void expect_status(huff_status status, huff_status expected) {
    expect(status == expected, huff_status_message(status));
}

typedef huff_status StreamCall(huff_context*, const void*, size_t, size_t*, void*, size_t, size_t*,
                               int);

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static huff_status in_pieces(StreamCall* call, huff_context* context, size_t piece,
                             const unsigned char* in, size_t in_size, unsigned char* out,
                             size_t* out_size) {
    huff_status status = HUFF_AGAIN;
    for (*out_size = 0; status == HUFF_AGAIN;) {
        size_t used, written;
        status = call(context, in, smaller(piece, in_size), &used, out + *out_size,
                      smaller(piece, room - *out_size), &written, in_size <= piece);
        expect(status != HUFF_AGAIN || used + written > 0, "a streaming call makes progress");
        in += used;
        in_size -= used;
        *out_size += written;
    }
    return status;
}

static void expect_data(size_t size) {
    expect(size == data_size && memcmp(restored, data, size) == 0, "the data comes back");
    memset(restored, 0, size);
}

static void use_streams(huff_context* context, size_t piece, size_t packed_size) {
    size_t size;
    expect_status(
        in_pieces(huff_context_compress_stream, context, piece, data, data_size, streamed, &size),
        HUFF_OK);
    expect(size == packed_size && memcmp(streamed, packed, size) == 0, "pieces change no byte");
    expect_status(in_pieces(huff_context_decompress_stream, context, piece, streamed, packed_size,
                            restored, &size),
                  HUFF_OK);
    expect_data(size);

    expect_status(in_pieces(huff_context_decompress_stream, context, piece, streamed,
                            packed_size - 1, restored, &size),
                  HUFF_TRUNCATED);
    huff_context_reset(context);
    streamed[20] ^= 1;
    expect_status(in_pieces(huff_context_decompress_stream, context, piece, streamed, packed_size,
                            restored, &size),
                  HUFF_DAMAGED);
    expect(size == 0, "nothing of a damaged chunk comes out");
    huff_context_reset(context);
    expect_status(huff_decompress(streamed, packed_size, restored, room, &size), HUFF_DAMAGED);
}

int main(void) {
    size_t packed_size, size;
    uint64_t claimed;
    for (size_t i = 0; i < data_size; ++i) {
        data[i] = (unsigned char)('a' + rand() % 20);
    }
    expect(huff_compress_bound(data_size) <= room, "the bound is close");
    expect_status(huff_compress(data, data_size, packed, room, &packed_size, 0), HUFF_OK);
    expect_status(huff_decompressed_size(packed, packed_size, &claimed), HUFF_OK);
    expect_status(huff_decompress(packed, packed_size, restored, (size_t)claimed, &size), HUFF_OK);
    expect_data(size);

    huff_context* const context = huff_context_create();
    expect_status(huff_context_set(context, HUFF_OPTION_THREADS, 2), HUFF_OK);
    expect_status(huff_context_compress(context, data, data_size, streamed, room, &size), HUFF_OK);
    expect_status(huff_context_decompress(context, streamed, size, restored, room, &size), HUFF_OK);
    expect_data(size);
    expect_status(huff_context_decompress_range(context, packed, packed_size, data_size - 5,
                                                restored, 9, &size),
                  HUFF_OK);
    expect(size == 5 && memcmp(restored, data + data_size - 5, 5) == 0, "a range comes back");
    use_streams(context, 1, packed_size);
    use_streams(context, 65537, packed_size);
    huff_context_free(context);
    return EXIT_SUCCESS;
}
