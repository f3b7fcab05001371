/* huff's C interface: libhuff_c.so.1, CMake's huff::c, or pkg-config's huff_c.
 *
 * No function prints, exits, or touches a byte outside the buffers that it is given. Input and
 * output must not overlap, and a buffer may be NULL if its size is 0. Separate calls and contexts
 * may be used from separate threads.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* C has no `using`. NOLINTBEGIN(modernize-use-using) */

/** Values never change. Later releases may add more, all of them failures. */
typedef int huff_status;
enum {
    HUFF_OK = 0,
    HUFF_EMPTY_INPUT = 1,
    HUFF_NOT_HUFF = 2,
    HUFF_NEWER_FORMAT = 3,
    HUFF_TRUNCATED = 4,
    HUFF_DAMAGED = 5,
    HUFF_TRAILING_DATA = 6,
    HUFF_OUTPUT_TOO_SMALL = 7,
    HUFF_OUTPUT_LIMIT = 8,
    HUFF_OUT_OF_RANGE = 9,
    HUFF_INVALID_ARGUMENT = 11,
    HUFF_WINDOW_LIMIT = 12,
    HUFF_OUT_OF_MEMORY = 64,
    HUFF_INTERNAL_ERROR = 65,
    /** No failure: a streaming call wants more input, or more room for output. */
    HUFF_AGAIN = 100
};

typedef int huff_option;
enum {
    /** From 1, the fastest, to 10, the smallest; 0 is the default, 3. */
    HUFF_OPTION_LEVEL = 1,
    /** At most so many, the caller's included; 0 is one per usable core. The default is 1. */
    HUFF_OPTION_THREADS = 2,
    /** The size of the data's records, 2 to 256. 0, the default, detects it; 1 says it has none. */
    HUFF_OPTION_STRIDE = 3,
    /** 0 turns the search for repeats off. The default is 1. */
    HUFF_OPTION_MATCHES = 4,
    /** Fail with HUFF_OUTPUT_LIMIT rather than decode more bytes. The default is UINT64_MAX. */
    HUFF_OPTION_MAX_OUTPUT = 5,
    /** Write only what the release of this format reads: 1, 2 or 3. The default, 0, is the newest.
     * Level 10 needs format 3. */
    HUFF_OPTION_FORMAT = 6,
    /** How many bytes far copies can draw on, up to 2 GiB; 0 for none. The default is 64 MiB. */
    HUFF_OPTION_WINDOW = 7,
    /** Fail with HUFF_WINDOW_LIMIT rather than decode a stream with a larger window. The default is
     * 128 MiB. */
    HUFF_OPTION_WINDOW_LIMIT = 8,
    /** 1 makes decompression stop at the end of the first stream, whatever follows it. A streaming
     * call then returns HUFF_OK without `last`, and has taken no byte past that end. */
    HUFF_OPTION_STOP_AT_END = 9
};

/** Holds the options, and keeps scratch memory and threads from one call to the next. One thread
 * at a time may use it. A child of fork() may use or free it, if it was not in a call. */
typedef struct huff_context huff_context;

/* NOLINTEND(modernize-use-using) */

/** Such as "3.1.0". Do not free this or any other string. */
const char* huff_version(void);

/** A lower-case phrase, for any value. */
const char* huff_status_message(huff_status status);

/** The most that compressing `size` bytes can write, or 0 if that does not fit a size_t. */
size_t huff_compress_bound(size_t size);

/* Calls on whole buffers. On success they set *out_size. On failure they set it to 0, and the
 * content of `out` is unspecified. */

/** Any capacity that the result fits will do. A level of 0 is the default. */
huff_status huff_compress(const void* in, size_t in_size, void* out, size_t capacity,
                          size_t* out_size, int level);

/** Decodes every stream of `in`, and verifies it. */
huff_status huff_decompress(const void* in, size_t in_size, void* out, size_t capacity,
                            size_t* out_size);

/** The original size, as `in` claims it. Check it against a limit of your own before allocating
 * for input that you do not trust. */
huff_status huff_decompressed_size(const void* in, size_t in_size, uint64_t* out_size);

/** NULL if there is no memory. */
huff_context* huff_context_create(void);

/** Does nothing with NULL. */
void huff_context_free(huff_context* context);

/** An unknown option, or a value out of range, is HUFF_INVALID_ARGUMENT and changes nothing. */
huff_status huff_context_set(huff_context* context, huff_option option, uint64_t value);

huff_status huff_context_compress(huff_context* context, const void* in, size_t in_size, void* out,
                                  size_t capacity, size_t* out_size);

huff_status huff_context_decompress(huff_context* context, const void* in, size_t in_size,
                                    void* out, size_t capacity, size_t* out_size);

/** Gives `length` original bytes from `offset`, or fewer if the data ends first. It touches only
 * the parts of `in` that it needs, so `in` may well be a large mapped file. */
huff_status huff_context_decompress_range(huff_context* context, const void* in, size_t in_size,
                                          uint64_t offset, void* out, size_t length,
                                          size_t* out_size);

/* Streaming, over buffers of any size, in bounded memory.
 *
 * Each call takes *in_used bytes of `in` and writes *out_size bytes to `out`. Pass what it did not
 * take again. Set `last` once `in` holds all the rest of the input, and from then on. The result is
 *
 *   HUFF_AGAIN  Call again: with more room if `out` is full, and otherwise with more input.
 *   HUFF_OK     All is written, which takes `last`. The context is free for anything else.
 *   a failure   Later streaming calls repeat it, until huff_context_reset().
 *
 * From the first call until HUFF_OK or a reset, the context's other calls are
 * HUFF_INVALID_ARGUMENT. That status itself never harms a stream under way.
 */

/** Writes the same bytes as huff_context_compress(). */
huff_status huff_context_compress_stream(huff_context* context, const void* in, size_t in_size,
                                         size_t* in_used, void* out, size_t capacity,
                                         size_t* out_size, int last);

/** Writes all that the compression under way holds back, so that a reader can decode all input that
 * was taken so far. Call it again while it returns HUFF_AGAIN; after HUFF_OK, the stream goes on.
 * In formats 1 and 2, which levels 1 and 2 write, HUFF_OPTION_STOP_AT_END stops at a flush. */
huff_status huff_context_flush_stream(huff_context* context, void* out, size_t capacity,
                                      size_t* out_size);

/** Writes no byte before its checksum holds, and all good bytes before it fails. */
huff_status huff_context_decompress_stream(huff_context* context, const void* in, size_t in_size,
                                           size_t* in_used, void* out, size_t capacity,
                                           size_t* out_size, int last);

/** Abandons a stream that is under way or has failed. The options stay. */
void huff_context_reset(huff_context* context);

#ifdef __cplusplus
}
#endif
