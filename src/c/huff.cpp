// The C functions: each checks its arguments, and calls the C++ library.
#include "c/status.hpp"
#include "c/transfer.hpp"
#include "stream/sinks.hpp"

#include <climits>

struct huff_context {
    huff::Context context;
    /// These describe the stream under way, if there is one.
    std::unique_ptr<huff::c::Transfer> transfer;
    huff::c::Direction direction = huff::c::Direction::compress;
    bool saw_last = false; ///< The caller has said that no more input follows.
    bool took_all = false; ///< That last input has also been consumed.
    huff_status failure = HUFF_OK;
};

namespace {

using namespace huff;
using namespace huff::c;
using In = std::span<const std::byte>;
using Out = std::span<std::byte>;

void require_argument(bool valid) {
    if (!valid) {
        throw Error(ErrorCode::invalid_argument, "an argument is not valid");
    }
}

In input(const void* bytes, size_t size) {
    require_argument(bytes != nullptr || size == 0);
    return {static_cast<const std::byte*>(bytes), size};
}

Out output(void* bytes, size_t size) {
    require_argument(bytes != nullptr || size == 0);
    return {static_cast<std::byte*>(bytes), size};
}

/// Throws if the context is in the middle of a stream.
Context& idle(huff_context* context) {
    require_argument(context != nullptr && !context->transfer);
    return context->context;
}

/// Stores what `call` returns, or 0 if it fails.
template <class Size, class Call>
huff_status report_size(Size* size, Call call) {
    return status_of([&] {
        require_argument(size != nullptr);
        *size = 0;
        *size = call();
    });
}

Options with_option(Options options, huff_option option, uint64_t value) {
    switch (option) {
    case HUFF_OPTION_LEVEL:
        require_argument(value <= static_cast<uint64_t>(Level::max) &&
                         can_compress(static_cast<Level>(value)));
        options.level = value == 0 ? Options{}.level : static_cast<Level>(value);
        return options;
    case HUFF_OPTION_THREADS:
        require_argument(value <= UINT_MAX);
        options.threads = static_cast<unsigned>(value);
        return options;
    case HUFF_OPTION_STRIDE:
        require_argument(value <= max_stride);
        options.stride = static_cast<unsigned>(value);
        return options;
    case HUFF_OPTION_MATCHES:
        require_argument(value <= 1);
        options.matches = value == 1;
        return options;
    case HUFF_OPTION_MAX_OUTPUT:
        options.max_output = value;
        return options;
    case HUFF_OPTION_FORMAT:
        require_argument(value <= newest_format);
        options.format = static_cast<unsigned>(value);
        return options;
    case HUFF_OPTION_WINDOW:
        require_argument(value <= max_window);
        options.window = value;
        return options;
    case HUFF_OPTION_WINDOW_LIMIT:
        options.window_limit = value;
        return options;
    case HUFF_OPTION_STOP_AT_END:
        require_argument(value <= 1);
        options.stop_at_end = value == 1;
        return options;
    default:
        throw Error(ErrorCode::invalid_argument, "unknown option");
    }
}

/// Refuses a call that does not go with the stream under way, before it can harm that stream.
void check_continuation(const huff_context& context, Direction direction, const Buffers& buffers) {
    require_argument(context.direction == direction && (buffers.last || !context.saw_last) &&
                     (buffers.in.empty() || !context.took_all));
}

huff_status stream(Direction direction, huff_context* context, const void* in, size_t in_size,
                   size_t* in_used, void* out, size_t capacity, size_t* out_size, int last) {
    Buffers buffers{};
    const huff_status started = status_of([&] {
        require_argument(in_used != nullptr && out_size != nullptr);
        *in_used = 0;
        *out_size = 0;
        require_argument(context != nullptr);
        buffers = {input(in, in_size), output(out, capacity), last != 0};
        if (!context->transfer) {
            context->transfer = start_transfer(direction, context->context);
            context->direction = direction;
        } else if (context->failure == HUFF_OK) {
            check_continuation(*context, direction, buffers);
        }
    });
    if (started != HUFF_OK || context->failure != HUFF_OK) {
        return started != HUFF_OK ? started : context->failure;
    }
    bool complete = false;
    context->failure = status_of([&] { complete = context->transfer->advance(buffers); });
    context->saw_last = buffers.last;
    context->took_all = buffers.last && buffers.in.empty();
    *in_used = in_size - buffers.in.size();
    *out_size = capacity - buffers.out.size();
    if (complete) {
        huff_context_reset(context);
        return HUFF_OK;
    }
    return context->failure == HUFF_OK ? HUFF_AGAIN : context->failure;
}

} // namespace

const char* huff_version() {
    return version().data(); // It views a string literal.
}

size_t huff_compress_bound(size_t size) {
    size_t bound = 0;
    report_size(&bound, [&] { return compress_bound(size); });
    return bound;
}

huff_status huff_compress(const void* in, size_t in_size, void* out, size_t capacity,
                          size_t* out_size, int level) {
    return report_size(out_size, [&] {
        return compress(input(in, in_size), output(out, capacity),
                        with_option({}, HUFF_OPTION_LEVEL, static_cast<uint64_t>(level)));
    });
}

huff_status huff_decompress(const void* in, size_t in_size, void* out, size_t capacity,
                            size_t* out_size) {
    return report_size(out_size,
                       [&] { return decompress(input(in, in_size), output(out, capacity)); });
}

huff_status huff_decompressed_size(const void* in, size_t in_size, uint64_t* out_size) {
    return report_size(out_size, [&] { return decompressed_size(input(in, in_size)); });
}

huff_context* huff_context_create() {
    huff_context* context = nullptr;
    status_of([&] { context = new huff_context; });
    return context;
}

void huff_context_free(huff_context* context) {
    delete context;
}

huff_status huff_context_set(huff_context* context, huff_option option, uint64_t value) {
    return status_of([&] {
        Context& target = idle(context);
        target.set_options(with_option(target.options(), option, value));
    });
}

huff_status huff_context_compress(huff_context* context, const void* in, size_t in_size, void* out,
                                  size_t capacity, size_t* out_size) {
    return report_size(out_size, [&] {
        return idle(context).compress(input(in, in_size), output(out, capacity));
    });
}

huff_status huff_context_decompress(huff_context* context, const void* in, size_t in_size,
                                    void* out, size_t capacity, size_t* out_size) {
    return report_size(out_size, [&] {
        return idle(context).decompress(input(in, in_size), output(out, capacity));
    });
}

huff_status huff_context_decompress_range(huff_context* context, const void* in, size_t in_size,
                                          uint64_t offset, void* out, size_t length,
                                          size_t* out_size) {
    return report_size(out_size, [&] {
        MemorySource source(input(in, in_size));
        detail::SpanSink sink(detail::as_writable_uint8(output(out, length)));
        return static_cast<size_t>(idle(context).decompress_range(source, {offset, length}, sink));
    });
}

huff_status huff_context_compress_stream(huff_context* context, const void* in, size_t in_size,
                                         size_t* in_used, void* out, size_t capacity,
                                         size_t* out_size, int last) {
    return stream(Direction::compress, context, in, in_size, in_used, out, capacity, out_size,
                  last);
}

huff_status huff_context_flush_stream(huff_context* context, void* out, size_t capacity,
                                      size_t* out_size) {
    Buffers buffers{};
    const huff_status valid = report_size(out_size, [&] {
        require_argument(context != nullptr &&
                         (!context->transfer ||
                          (context->direction == Direction::compress && !context->saw_last)));
        buffers.out = output(out, capacity);
        return size_t{0};
    });
    if (valid != HUFF_OK || !context->transfer || context->failure != HUFF_OK) {
        return valid != HUFF_OK ? valid : context->failure;
    }
    bool complete = false;
    context->failure = status_of([&] { complete = context->transfer->flush(buffers); });
    *out_size = capacity - buffers.out.size();
    return context->failure != HUFF_OK || complete ? context->failure : HUFF_AGAIN;
}

huff_status huff_context_decompress_stream(huff_context* context, const void* in, size_t in_size,
                                           size_t* in_used, void* out, size_t capacity,
                                           size_t* out_size, int last) {
    return stream(Direction::decompress, context, in, in_size, in_used, out, capacity, out_size,
                  last);
}

void huff_context_reset(huff_context* context) {
    if (context != nullptr) {
        context->transfer.reset();
        context->saw_last = false;
        context->took_all = false;
        context->failure = HUFF_OK;
    }
}
