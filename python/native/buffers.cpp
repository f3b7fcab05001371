// Compressing and decompressing whole buffers.
#include "functions.hpp"

#include <functional>
#include <list>
#include <string>

namespace huff::python {
namespace {

/// A context keeps memory in proportion to its largest input. Beyond this size, that is too much
/// to hold on to, and setting up a new context is a small part of the work.
constexpr std::size_t max_size_for_reuse = std::size_t{16} << 20;

/// Contexts between calls: at most as many as there have been calls at once. The GIL guards them.
/// They are never destroyed, since a daemon thread may return one while the process exits.
std::list<Context>& idle_contexts() {
    static auto* const idle = new std::list<Context>;
    return *idle;
}

/// Calls `function` with a context, and without the GIL. It returns the size of the original data.
template <class Function>
void with_context(const Options& options, Function function) {
    std::list<Context>& idle = idle_contexts();
    std::list<Context> own;
    if (idle.empty()) {
        own.emplace_front();
    } else {
        own.splice(own.begin(), idle, idle.begin());
    }
    own.front().set_options(options);
    const std::size_t size = without_gil([&] { return function(own.front()); });
    if (size <= max_size_for_reuse && options.level != Level::max) {
        idle.splice(idle.begin(), own);
    }
}

Object uninitialised_bytes(std::uint64_t size) {
    if (size > PY_SSIZE_T_MAX / 2) {
        throw std::bad_alloc();
    }
    return checked(PyBytes_FromStringAndSize(nullptr, static_cast<Py_ssize_t>(size)));
}

std::span<std::byte> content(const Object& bytes) {
    return {reinterpret_cast<std::byte*>(PyBytes_AS_STRING(bytes.get())),
            static_cast<std::size_t>(PyBytes_GET_SIZE(bytes.get()))};
}

Object shortened(Object bytes, std::size_t size) {
    PyObject* object = bytes.release();
    _PyBytes_Resize(&object, static_cast<Py_ssize_t>(size)); // It leaves null if it fails.
    return checked(object);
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

Object size_of(PyObject* arguments) {
    PyObject* data = nullptr;
    parse(arguments, "O", data);
    return checked(PyLong_FromSize_t(View(data).bytes().size()));
}

Object compress(PyObject* arguments) {
    PyObject* data = nullptr;
    PyObject* settings = nullptr;
    parse(arguments, "OO", data, settings);
    const View in(data);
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
    return shortened(std::move(packed), size);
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
    return shortened(std::move(original), size);
}

Object decompress_into(PyObject* arguments) {
    PyObject* data = nullptr;
    PyObject* target = nullptr;
    PyObject* settings = nullptr;
    parse(arguments, "OOO", data, target, settings);
    const View in(data);
    const View out(target, View::Access::write);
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
