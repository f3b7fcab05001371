// The state of a HuffCompressor, and that of a HuffDecompressor.
#include "byte_queue.hpp"
#include "fed_decoder.hpp"
#include "functions.hpp"
#include "held_encoder.hpp"
#include "options.hpp"
#include "stream.hpp"
#include "view.hpp"

namespace huff::python {
namespace {

class Compressor final : public Stream {
public:
    static constexpr const char* name = "huff.compressor";

    explicit Compressor(const Options& options) : encoder_(options) {}

    /// The encoder refuses every step after the last.
    template <class Step>
    Object output_of(Step step) {
        encoder_.run(step);
        Object bytes = to_bytes(encoder_.output());
        encoder_.pass_on(encoder_.output().size());
        return bytes;
    }

private:
    HeldEncoder encoder_;
};

class Decompressor final : public Stream {
public:
    static constexpr const char* name = "huff.decompressor";

    explicit Decompressor(const Options& options) : decoder_(options) {}

    Object decompress(PyObject* data, std::size_t most) {
        if (is_at_end()) {
            raise(PyExc_EOFError, "already at the end of the stream");
        }
        decoder_.feed(View(data).frozen());
        needs_input_ = false;
        // One byte more than is wanted tells whether the next call can do without input.
        while (decoded_.size() <= most) {
            const std::size_t size = decoder_.decode(decoded_.room(most + 1));
            if (size == 0) {
                needs_input_ = !decoder_.finished();
                break;
            }
            decoded_.add(size);
        }
        return decoded_.take(most);
    }

    [[nodiscard]] bool is_at_end() const { return decoder_.finished() && decoded_.size() == 0; }
    [[nodiscard]] bool needs_input() const { return needs_input_; }
    [[nodiscard]] Object unused_data() const {
        return is_at_end() ? decoder_.unused_input() : to_bytes({});
    }

private:
    FedDecoder decoder_;
    ByteQueue decoded_;
    bool needs_input_ = true;
};

Locked<Decompressor> only_decompressor(PyObject* arguments) {
    PyObject* capsule = nullptr;
    parse(arguments, "O", capsule);
    return Locked<Decompressor>(capsule);
}

} // namespace

Object new_compressor(PyObject* arguments) {
    PyObject* settings = nullptr;
    parse(arguments, "O", settings);
    return in_capsule(std::make_unique<Compressor>(compression_options(settings)));
}

Object compress_more(PyObject* arguments) {
    PyObject* capsule = nullptr;
    PyObject* data = nullptr;
    parse(arguments, "OO", capsule, data);
    const View in(data);
    in.warn_of_fortran_order(2);
    return Locked<Compressor>(capsule)->output_of(
        [&](Encoder& encoder) { encoder.write(in.bytes()); });
}

Object compress_rest(PyObject* arguments) {
    PyObject* capsule = nullptr;
    parse(arguments, "O", capsule);
    return Locked<Compressor>(capsule)->output_of([](Encoder& encoder) { encoder.finish(); });
}

Object new_decompressor(PyObject* arguments) {
    PyObject* settings = nullptr;
    parse(arguments, "O", settings);
    Options options = decompression_options(settings);
    options.stop_at_end = true;
    return in_capsule(std::make_unique<Decompressor>(options));
}

Object decompress_more(PyObject* arguments) {
    PyObject* capsule = nullptr;
    PyObject* data = nullptr;
    PyObject* max_length = nullptr;
    parse(arguments, "OOO", capsule, data, max_length);
    const std::size_t most = to_limit(max_length);
    return Locked<Decompressor>(capsule)->decompress(data, most);
}

Object is_at_end(PyObject* arguments) {
    return checked(PyBool_FromLong(only_decompressor(arguments)->is_at_end() ? 1 : 0));
}

Object needs_input(PyObject* arguments) {
    return checked(PyBool_FromLong(only_decompressor(arguments)->needs_input() ? 1 : 0));
}

Object unused_data(PyObject* arguments) {
    return only_decompressor(arguments)->unused_data();
}

} // namespace huff::python
