// Encoders, decoders and readers for HuffFile, which lets one thread at a time use each.
//
// They travel in capsules. None keeps a Python object from one call to the next, since the garbage
// collector could not see it there.
#include "functions.hpp"

#include <algorithm>
#include <optional>
#include <vector>

namespace huff::python {
namespace {

template <class State>
Object in_capsule(std::unique_ptr<State> state) {
    Object capsule = checked(PyCapsule_New(state.get(), State::name, [](PyObject* dying) {
        delete static_cast<State*>(PyCapsule_GetPointer(dying, State::name));
    }));
    [[maybe_unused]] State* const owned_by_capsule = state.release();
    return capsule;
}

template <class State>
State& state_in(PyObject* capsule) {
    void* const state = PyCapsule_GetPointer(capsule, State::name);
    if (state == nullptr) {
        throw PythonError();
    }
    return *static_cast<State*>(state);
}

/// Collects what the encoder writes, so that the caller's file is written by the caller's thread.
struct Encoding final : Sink {
    static constexpr const char* name = "huff.encoder";

    explicit Encoding(const Options& options) : encoder(*this, options) {}

    void write(std::span<const std::byte> bytes) override {
        output.insert(output.end(), bytes.begin(), bytes.end());
    }

    /// Returns what `step` has the encoder write.
    template <class Step>
    Object output_of(Step step) {
        without_gil([&] { step(encoder); });
        Object bytes = checked(PyBytes_FromStringAndSize(
            reinterpret_cast<const char*>(output.data()), static_cast<Py_ssize_t>(output.size())));
        output.clear();
        return bytes;
    }

    std::vector<std::byte> output;
    Encoder encoder;
};

/// Copies `piece`, the result of a call to read, to the front of `buffer`.
std::size_t copy_piece(PyObject* piece, std::span<std::byte> buffer) {
    const Object owned = checked(piece);
    const View view(piece);
    if (view.bytes().size() > buffer.size()) {
        raise(PyExc_OSError, "the file gave more bytes than were asked for");
    }
    std::ranges::copy(view.bytes(), buffer.begin());
    return view.bytes().size();
}

struct Decoding final : Source {
    static constexpr const char* name = "huff.decoder";

    explicit Decoding(const Options& options) : decoder(*this, options) {}

    std::size_t read(std::span<std::byte> buffer) override {
        const HoldGil gil;
        const auto size = static_cast<Py_ssize_t>(buffer.size());
        return copy_piece(PyObject_CallFunction(read_file, "n", size), buffer);
    }

    PyObject* read_file = nullptr; // Borrowed for each call.
    Decoder decoder;
};

struct Reading final : SeekableSource {
    static constexpr const char* name = "huff.reader";

    std::uint64_t size() override { return file_size; }

    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override {
        const HoldGil gil;
        return copy_piece(PyObject_CallFunction(read_file_at, "Kn",
                                                static_cast<unsigned long long>(offset),
                                                static_cast<Py_ssize_t>(buffer.size())),
                          buffer);
    }

    std::uint64_t file_size = 0;
    PyObject* read_file_at = nullptr; // Borrowed for each call.
    std::optional<Reader> reader;
};

Encoding& only_encoder(PyObject* arguments) {
    PyObject* capsule = nullptr;
    parse(arguments, "O", capsule);
    return state_in<Encoding>(capsule);
}

} // namespace

Object new_encoder(PyObject* arguments) {
    PyObject* settings = nullptr;
    parse(arguments, "O", settings);
    return in_capsule(std::make_unique<Encoding>(compression_options(settings)));
}

Object encode(PyObject* arguments) {
    PyObject* capsule = nullptr;
    PyObject* data = nullptr;
    PyObject* from = nullptr;
    parse(arguments, "OOO", capsule, data, from);
    const View in(data);
    // Taking a large buffer in pieces bounds the output that is held, and lets Ctrl-C through.
    constexpr std::size_t max_piece = std::size_t{16} << 20;
    const std::size_t start = to_unsigned(from, "start", in.bytes().size());
    const std::size_t size = std::min(in.bytes().size() - start, max_piece);
    const Object output = state_in<Encoding>(capsule).output_of(
        [&](Encoder& encoder) { encoder.write(in.bytes().subspan(start, size)); });
    return checked(Py_BuildValue("On", output.get(), static_cast<Py_ssize_t>(start + size)));
}

Object flush(PyObject* arguments) {
    return only_encoder(arguments).output_of([](Encoder& encoder) { encoder.flush(); });
}

Object finish(PyObject* arguments) {
    return only_encoder(arguments).output_of([](Encoder& encoder) { encoder.finish(); });
}

Object new_decoder(PyObject* arguments) {
    PyObject* settings = nullptr;
    parse(arguments, "O", settings);
    return in_capsule(std::make_unique<Decoding>(decompression_options(settings)));
}

Object decode(PyObject* arguments) {
    PyObject* capsule = nullptr;
    PyObject* read_file = nullptr;
    PyObject* target = nullptr;
    parse(arguments, "OOO", capsule, read_file, target);
    const View out(target, View::Access::write);
    Decoding& state = state_in<Decoding>(capsule);
    state.read_file = read_file;
    return checked(PyLong_FromSize_t(without_gil([&] { return state.decoder.read(out.bytes()); })));
}

Object new_reader(PyObject* arguments) {
    auto state = std::make_unique<Reading>();
    PyObject* file_size = nullptr;
    parse(arguments, "OO", state->read_file_at, file_size);
    state->file_size = to_unsigned(file_size, "size");
    const unsigned long long size = state->reader.emplace(*state).size();
    return checked(Py_BuildValue("OK", in_capsule(std::move(state)).get(), size));
}

Object read_at(PyObject* arguments) {
    PyObject* capsule = nullptr;
    PyObject* read_file_at = nullptr;
    PyObject* from = nullptr;
    PyObject* target = nullptr;
    parse(arguments, "OOOO", capsule, read_file_at, from, target);
    const std::uint64_t offset = to_unsigned(from, "offset");
    const View out(target, View::Access::write);
    Reading& state = state_in<Reading>(capsule);
    state.read_file_at = read_file_at;
    return checked(
        PyLong_FromSize_t(without_gil([&] { return state.reader->read_at(offset, out.bytes()); })));
}

} // namespace huff::python
