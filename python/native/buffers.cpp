// Compressing and decompressing whole buffers.
#include "functions.hpp"
#include "options.hpp"
#include "view.hpp"

#include <functional>
#include <list>
#include <mutex>
#include <string>

namespace huff::python {
namespace {

/// A context keeps memory in proportion to its largest input. Beyond this size, that is too much
/// to hold on to, and setting up a new context is a small part of the work.
constexpr std::size_t max_size_for_reuse = std::size_t{16} << 20;

/// Contexts between calls: at most as many as there have been calls at once. Interpreters share
/// them, and need not share a GIL.
struct IdleContexts {
    std::mutex mutex;
    std::list<Context> contexts;
};

/// They are never destroyed, since a daemon thread may return one while the process exits.
IdleContexts& idle_contexts() {
    static auto* const idle = new IdleContexts;
    return *idle;
}

/// Calls `function` with a context, and without the GIL. It returns the size of the original data.
///
/// The mutex is taken only with the GIL, so that no other thread has it when Python forks.
template <class Function>
void with_context(const Options& options, Function function) {
    IdleContexts& idle = idle_contexts();
    std::list<Context> own;
    if (const std::lock_guard lock(idle.mutex); !idle.contexts.empty()) {
        own.splice(own.begin(), idle.contexts, idle.contexts.begin());
    }
    Context& context = own.empty() ? own.emplace_front() : own.front();
    context.set_options(options);
    const std::size_t size = without_gil([&] { return function(context); });
    if (size <= max_size_for_reuse && options.level != Level::max) {
        const std::lock_guard lock(idle.mutex);
        idle.contexts.splice(idle.contexts.begin(), own);
    }
}

/// Bytes that will be shortened. glibc maps fresh pages for a large block, until it has seen one of
/// that size freed. It would only see shortened ones, and every call would fault its pages in anew.
Object room_for(std::size_t size) {
    uninitialised_bytes(size).reset();
    return uninitialised_bytes(size);
}

bool overlap(std::span<const std::byte> a, std::span<const std::byte> b) {
    const std::less<> before;
    return before(a.data(), b.data() + b.size()) && before(b.data(), a.data() + a.size());
}

} // namespace

Object can_compress_max(PyObject* /*arguments*/) {
    return checked(PyBool_FromLong(can_compress(Level::max) ? 1 : 0));
}

Object compress(PyObject* arguments) {
    PyObject* data = nullptr;
    PyObject* settings = nullptr;
    parse(arguments, "OO", data, settings);
    const View in(data);
    in.warn_of_fortran_order(2);
    Options options = compression_options(settings);
    if (in.item_size() > 1 && in.item_size() <= max_stride) {
        options.item_size = static_cast<unsigned>(in.item_size());
    }
    Object packed = room_for(compress_bound(in.bytes().size()));
    std::size_t size = 0;
    with_context(options, [&, out = content(packed)](Context& context) {
        size = context.compress(in.bytes(), out);
        return in.bytes().size();
    });
    return resized(std::move(packed), size);
}

Object decompress(PyObject* arguments) {
    PyObject* data = nullptr;
    PyObject* settings = nullptr;
    parse(arguments, "OO", data, settings);
    const View in(data);
    const Options options = decompression_options(settings);
    const std::uint64_t claimed = decompressed_size(in.bytes());
    if (claimed > options.max_output) {
        throw Error(ErrorCode::output_limit, "the data has " + std::to_string(claimed) +
                                                 " bytes, which is more than max_output");
    }
    Object original = uninitialised_bytes(claimed);
    std::size_t size = 0;
    with_context(options, [&, out = content(original)](Context& context) {
        return size = context.decompress(in.bytes(), out);
    });
    return resized(std::move(original), size);
}

Object decompress_into(PyObject* arguments) {
    PyObject* data = nullptr;
    PyObject* target = nullptr;
    PyObject* settings = nullptr;
    parse(arguments, "OOO", data, target, settings);
    const View in(data);
    const View out(target, View::Access::write);
    out.warn_of_fortran_order(2);
    if (overlap(in.bytes(), out.bytes())) {
        throw Error(ErrorCode::invalid_argument, "the input and the output overlap");
    }
    std::size_t size = 0;
    with_context(decompression_options(settings), [&](Context& context) {
        return size = context.decompress(in.bytes(), out.bytes());
    });
    return checked(PyLong_FromSize_t(size));
}

} // namespace huff::python
