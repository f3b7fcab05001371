// The writing half of a HuffFile.
//
// Python raises KeyboardInterrupt between any two steps of Python code, so a writer in Python could
// lose output between the encoder and the file. Here, signals are handled only where the writer is
// in order, and output is forgotten only once the file has taken it.
#include "functions.hpp"
#include "held_encoder.hpp"
#include "options.hpp"
#include "stream.hpp"
#include "view.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <utility>

namespace huff::python {
namespace {

/// Taking a large buffer in parts bounds the output that is held, and lets Ctrl-C through.
constexpr std::size_t max_part_size = std::size_t{16} << 20;

/// `file` is always the OutputFile of _user_files.py.
class Writer final : public Stream {
public:
    static constexpr const char* name = "huff.writer";

    explicit Writer(const Options& options) : encoder_(options) {}

    /// The first part is taken before anything can interrupt. A TextIOWrapper has by now forgotten
    /// the earlier writes that it hands over.
    void write(std::span<const std::byte> data, PyObject* file) {
        do {
            const auto part = data.first(std::min(data.size(), max_part_size));
            encode([&](Encoder& encoder) { encoder.write(part); });
            position_ += part.size();
            data = data.subspan(part.size());
            write_output(file);
        } while (!data.empty());
    }

    void flush(PyObject* file) {
        encode([](Encoder& encoder) { encoder.flush(); });
        write_output(file);
    }

    /// After an interruption, another call goes on where this one has stopped.
    void finish(PyObject* file) {
        if (state_ != State::finished) {
            encode([](Encoder& encoder) { encoder.finish(); });
            state_ = State::finished;
        }
        write_output(file);
    }

    [[nodiscard]] bool has_failed() const { return state_ == State::failed; }
    /// It needs no lock, so that a progress report does not wait for a write.
    [[nodiscard]] std::uint64_t position() const { return position_; }

private:
    /// After a failure nothing more is written, so that a stream with a gap never looks complete.
    enum class State { open, finished, failed };

    void check_not_failed() const {
        if (has_failed()) {
            raise(PyExc_OSError, "the compressed file is incomplete, since a write did not finish");
        }
    }

    template <class Step>
    void encode(Step step) {
        check_not_failed();
        if (state_ == State::finished) {
            raise(PyExc_ValueError, "I/O operation on closed file");
        }
        state_ = State::failed;
        encoder_.run(step);
        state_ = State::open;
    }

    void write_output(PyObject* file) {
        while (!encoder_.output().empty()) {
            // A signal that came during the coding would otherwise be handled inside the file.
            pause_for_signals();
            check_not_failed();
            if (!encoder_.output().empty()) {
                write_some_output(file);
            }
        }
    }

    void write_some_output(PyObject* file) {
        const std::size_t size = encoder_.output().size();
        const Object bytes = to_bytes(encoder_.output());
        const Object start = call_method(file, "prepare_write", "()");
        const Object target = attribute(file, "target");
        const bool is_raw = attribute(file, "is_raw").get() == Py_True;
        // The writer has failed, unless it learns how much the file has taken.
        const State before = std::exchange(state_, State::failed);
        const auto go_on_after = [&](std::size_t taken) {
            encoder_.pass_on(taken);
            state_ = before;
        };
        Object result;
        try {
            result = call_method(target.get(), "write", "(O)", bytes.get());
        } catch (const PythonError&) {
            CaughtError error;
            const Object taken = call_method(file, "taken_before", "(OOn)", error.value(),
                                             start.get(), static_cast<Py_ssize_t>(size));
            if (taken.get() != Py_None) {
                go_on_after(to_unsigned(taken.get(), "the size written", size));
            }
            error.rethrow();
        }
        if (is_raw && result.get() == Py_None) {
            raise_would_block("the file must be in blocking mode");
        }
        go_on_after(is_raw ? to_unsigned(result.get(), "the size written", size) : size);
    }

    HeldEncoder encoder_;
    State state_ = State::open;
    std::atomic<std::uint64_t> position_ = 0;
};

/// The pair that _native.pyi calls Writing.
struct Writing {
    explicit Writing(PyObject* arguments) { parse(arguments, "(OO)", writer, file); }

    PyObject* writer = nullptr;
    PyObject* file = nullptr;
};

} // namespace

Object new_writer(PyObject* arguments) {
    PyObject* settings = nullptr;
    parse(arguments, "O", settings);
    return in_capsule(std::make_unique<Writer>(compression_options(settings)));
}

Object write(PyObject* arguments, PyObject* keywords) {
    static constexpr std::array<const char*, 3> names{"", "data", nullptr};
    PyObject* self = nullptr;
    PyObject* data = nullptr;
    if (PyArg_ParseTupleAndKeywords(arguments, keywords, "OO:write",
                                    const_cast<char**>(names.data()), &self, &data) == 0) {
        throw PythonError();
    }
    const Object writing = attribute(self, "_writing");
    if (writing.get() == Py_None) {
        return call_method(self, "_refuse", "(s)", "writing");
    }
    PyObject* writer = nullptr;
    PyObject* file = nullptr;
    parse(writing.get(), "OO", writer, file);
    const View in(data);
    in.warn_of_fortran_order(1);
    Locked<Writer>(writer)->write(in.bytes(), file);
    return checked(PyLong_FromSize_t(in.bytes().size()));
}

Object flush(PyObject* arguments) {
    const Writing writing(arguments);
    Locked<Writer>(writing.writer)->flush(writing.file);
    return none();
}

Object finish(PyObject* arguments) {
    const Writing writing(arguments);
    Locked<Writer>(writing.writer)->finish(writing.file);
    return none();
}

Object has_failed(PyObject* arguments) {
    const bool failed = Locked<Writer>(Writing(arguments).writer)->has_failed();
    return checked(PyBool_FromLong(failed ? 1 : 0));
}

Object write_position(PyObject* arguments) {
    return checked(
        PyLong_FromUnsignedLongLong(state_in<Writer>(Writing(arguments).writer).position()));
}

} // namespace huff::python
