// The reading half of a HuffFile.
//
// It does the work of an io.BufferedReader, which drops what it has gathered if a read fails
// half-way. Here, a call that raises has consumed nothing, so the caller can go on after a timeout.
#include "byte_queue.hpp"
#include "functions.hpp"
#include "options.hpp"
#include "original_data.hpp"
#include "stream.hpp"
#include "view.hpp"

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <string>
#include <string_view>

namespace huff::python {
namespace {

/// A file without line ends is not to be gathered whole.
constexpr std::size_t max_held_line = std::size_t{16} << 20;

std::string_view as_text(std::span<const std::byte> bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// `file` is always the InputFile of _user_files.py.
class FileReader final : public Stream {
public:
    static constexpr const char* name = "huff.reader";

    FileReader(const Options& options, std::string error_prefix)
        : data_(options), error_prefix_(std::move(error_prefix)) {}

    Object read(std::size_t most, PyObject* file) {
        gather(most, file);
        return take(most);
    }

    Object read1(std::size_t most, PyObject* file) {
        gather(std::min<std::size_t>(most, 1), file);
        return take(most);
    }

    Object peek(PyObject* file) {
        gather(1, file);
        return to_bytes(queue_.waiting().first(std::min(queue_.size(), ByteQueue::usual_size)));
    }

    Object readline(std::size_t most, PyObject* file) {
        return take(gather_line("\n", most, file));
    }

    /// Like read1(), but a line that has not come whole yet is held back.
    Object read_whole_lines(std::size_t most, PyObject* file) {
        if (most > 0 && (line_end_ <= position_ || line_end_ - position_ > queue_.size())) {
            const std::size_t size = gather_line("\n\r", max_held_line, file);
            if (as_text(queue_.waiting()).substr(0, size).ends_with('\r')) {
                gather(size + 1, file); // A line feed may belong to it.
            }
            line_end_ = position_ + size;
        }
        const std::string_view text = as_text(queue_.waiting()).substr(0, most);
        const std::size_t last = text.rfind('\n');
        return take(last == std::string_view::npos ? most : last + 1);
    }

    std::size_t readinto(std::span<std::byte> out, PyObject* file) {
        if (out.size() <= std::max(queue_.size(), ByteQueue::usual_size)) {
            gather(out.size(), file);
            const std::size_t size = MemorySource(queue_.waiting()).read(out);
            queue_.try_skip(static_cast<std::int64_t>(size));
            position_ += size;
            return size;
        }
        // A large buffer is filled directly. What it has got goes back if the rest fails.
        std::size_t filled = MemorySource(queue_.waiting()).read(out);
        queue_.drop_waiting();
        try {
            for (std::size_t size = 1; size != 0 && filled < out.size();) {
                size = with_name([&] { return data_.read(out.subspan(filled), file); });
                filled += size;
                run_signal_handlers();
            }
        } catch (...) {
            queue_.refill(out.first(filled));
            throw;
        }
        position_ += filled;
        return filled;
    }

    std::uint64_t seek(std::int64_t offset, int whence, PyObject* file) {
        const auto now = static_cast<std::int64_t>(position_);
        std::int64_t origin = whence == SEEK_CUR ? now : 0;
        if (whence == SEEK_END) {
            origin = static_cast<std::int64_t>(with_name([&] { return data_.total_size(file); }));
        }
        const std::int64_t target = origin + std::clamp(offset, -origin, INT64_MAX - origin);
        if (queue_.try_skip(target - now)) {
            return position_ = static_cast<std::uint64_t>(target);
        }
        position_ = with_name([&] { return data_.seek(static_cast<std::uint64_t>(target), file); });
        queue_.clear();
        return position_;
    }

    /// It needs no lock, so that a progress report does not wait for a read.
    [[nodiscard]] std::uint64_t position() const { return position_; }

private:
    template <class Function>
    auto with_name(Function function) -> decltype(function()) {
        try {
            return function();
        } catch (const Error& error) {
            throw Error(error.code(), error_prefix_ + error.what());
        }
    }

    /// Adds to the queue, and returns false at the end of the data.
    bool gather_more(std::size_t wanted, PyObject* file) {
        const std::span<std::byte> room = queue_.room(wanted);
        const std::size_t size = with_name([&] { return data_.read(room, file); });
        queue_.add(size);
        // Handled after the call has returned, Ctrl-C would discard its result.
        run_signal_handlers();
        return size != 0;
    }

    void gather(std::size_t wanted, PyObject* file) {
        while (queue_.size() < wanted && gather_more(wanted, file)) {
        }
    }

    /// Gathers until one of `ends` has come, or `most` bytes. Returns the size of that line so far.
    std::size_t gather_line(std::string_view ends, std::size_t most, PyObject* file) {
        for (std::size_t searched = 0;;) {
            const std::string_view text = as_text(queue_.waiting()).substr(0, most);
            const std::size_t end = ends.size() == 1 ? text.find(ends[0], searched)
                                                     : text.find_first_of(ends, searched);
            if (end != std::string_view::npos) {
                return end + 1;
            }
            searched = text.size();
            if (searched == most || !gather_more(2 * searched, file)) {
                return searched;
            }
        }
    }

    Object take(std::size_t most) {
        Object bytes = queue_.take(most);
        position_ += content(bytes).size();
        return bytes;
    }

    OriginalData data_;
    ByteQueue queue_;
    std::string error_prefix_;
    std::atomic<std::uint64_t> position_ = 0;
    std::uint64_t line_end_ = 0; // It spares a long line a new search for each of its parts.
};

/// For the functions whose arguments are a Reading and a size.
Object read_with(Object (FileReader::*method)(std::size_t, PyObject*), PyObject* arguments) {
    PyObject* capsule = nullptr;
    PyObject* file = nullptr;
    PyObject* size = nullptr;
    parse(arguments, "(OO)O", capsule, file, size);
    const std::size_t most = to_limit(size);
    const Locked<FileReader> reader(capsule);
    return ((*reader).*method)(most, file);
}

} // namespace

Object new_reader(PyObject* arguments) {
    PyObject* settings = nullptr;
    const char* prefix = nullptr;
    Py_ssize_t size = 0;
    parse(arguments, "Oy#", settings, prefix, size);
    return in_capsule(std::make_unique<FileReader>(
        decompression_options(settings), std::string(prefix, static_cast<std::size_t>(size))));
}

Object read(PyObject* arguments) {
    return read_with(&FileReader::read, arguments);
}

Object read1(PyObject* arguments) {
    return read_with(&FileReader::read1, arguments);
}

Object readline(PyObject* arguments) {
    return read_with(&FileReader::readline, arguments);
}

Object read_whole_lines(PyObject* arguments) {
    return read_with(&FileReader::read_whole_lines, arguments);
}

Object peek(PyObject* arguments) {
    PyObject* capsule = nullptr;
    PyObject* file = nullptr;
    Py_ssize_t unused_size = 0;
    parse(arguments, "(OO)n", capsule, file, unused_size);
    return Locked<FileReader>(capsule)->peek(file);
}

Object readinto(PyObject* arguments) {
    PyObject* capsule = nullptr;
    PyObject* file = nullptr;
    PyObject* target = nullptr;
    parse(arguments, "(OO)O", capsule, file, target);
    // Python's own files take only what this accepts, and raise TypeError for the rest.
    Py_buffer accepted;
    if (PyArg_Parse(target, "w*", &accepted) == 0) {
        throw PythonError();
    }
    PyBuffer_Release(&accepted);
    const View out(target, View::Access::write);
    return checked(PyLong_FromSize_t(Locked<FileReader>(capsule)->readinto(out.bytes(), file)));
}

Object seek(PyObject* arguments) {
    PyObject* capsule = nullptr;
    PyObject* file = nullptr;
    long long offset = 0;
    int whence = 0;
    parse(arguments, "(OO)Li", capsule, file, offset, whence);
    if (whence != SEEK_SET && whence != SEEK_CUR && whence != SEEK_END) {
        raise(PyExc_ValueError, "whence must be 0, 1 or 2");
    }
    return checked(
        PyLong_FromUnsignedLongLong(Locked<FileReader>(capsule)->seek(offset, whence, file)));
}

Object read_position(PyObject* arguments) {
    PyObject* capsule = nullptr;
    PyObject* file = nullptr;
    parse(arguments, "(OO)", capsule, file);
    return checked(PyLong_FromUnsignedLongLong(state_in<FileReader>(capsule).position()));
}

} // namespace huff::python
