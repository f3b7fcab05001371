#include "original_data.hpp"

#include "options.hpp"
#include "view.hpp"

#include <algorithm>

namespace huff::python {
namespace {

/// Small enough to be still in the cache when it is decoded.
constexpr std::size_t read_size = std::size_t{256} << 10;
/// Threads share out only the chunks that have been fed, so each needs some of its own.
constexpr std::size_t input_per_thread = std::size_t{2} << 20;
/// The most that one call decodes through the index, so that Ctrl-C gets through.
constexpr std::size_t max_indexed_read = std::size_t{1} << 20;

/// Calls `method` of the file, whose last argument is the most bytes to read.
template <class... Arguments>
Object read_file(PyObject* file, const char* method, std::size_t most, const char* format,
                 Arguments... arguments) {
    Object data = call_method(file, method, format, arguments..., static_cast<Py_ssize_t>(most));
    if (data.get() == Py_None) {
        raise_would_block("the file has no data yet");
    }
    const View view(data.get());
    if (view.bytes().size() > most) {
        raise(PyExc_OSError, "the file gave more bytes than were asked for");
    }
    return view.frozen();
}

/// One thread decodes whatever has come, so it waits for a single byte.
std::size_t min_feed_for(unsigned threads) {
    const unsigned cores = threads == 1 ? 1 : usable_cores();
    const unsigned wanted = threads == 0 ? cores : threads;
    return wanted == 1 ? 1 : std::min(wanted, cores) * input_per_thread;
}

} // namespace

OriginalData::OriginalData(const Options& options)
    : options_(options), min_feed_(min_feed_for(options.threads)), decoder_(options) {}

/// Calls `function` with the index, and without the GIL.
template <class Function>
auto OriginalData::with_index(PyObject* file, Function function) {
    has_file_moved_ = true;
    if (!index_) {
        file_size_ = to_unsigned(call_method(file, "size", "()").get(), "the file's size");
    }
    const auto result = [&] {
        const ReleaseGil released;
        file_ = file;
        released_ = &released;
        return function(index_ ? *index_ : index_.emplace(static_cast<SeekableSource&>(*this)));
    }();
    fetched_.clear();
    return result;
}

std::size_t OriginalData::read(std::span<std::byte> out, PyObject* file) {
    std::size_t size = 0;
    if (decoder_) {
        while ((size = decoder_->decode(out)) == 0 && !decoder_->finished()) {
            feed_decoder(file);
        }
    } else {
        // Ending where chunks usually do, it seldom fails on one after it has decoded another.
        out = out.first(
            std::min<std::uint64_t>(out.size(), max_indexed_read - position_ % max_indexed_read));
        size = with_index(file, [&](Reader& index) { return index.read_at(position_, out); });
    }
    position_ += size;
    return size;
}

std::uint64_t OriginalData::total_size(PyObject* file) {
    return index_ ? index_->size() : with_index(file, [](Reader& index) { return index.size(); });
}

std::uint64_t OriginalData::seek(std::uint64_t position, PyObject* file) {
    if (position == 0) { // This needs no index, so it also works on a file that is cut.
        decoder_.emplace(options_);
        fed_ = 0;
        has_file_moved_ = true;
    } else {
        position = std::min(position, total_size(file));
        decoder_.reset();
    }
    fetched_.clear();
    return position_ = position;
}

void OriginalData::feed_decoder(PyObject* file) {
    if (has_file_moved_) {
        call_method(file, "seek", "(K)", static_cast<unsigned long long>(fed_));
        has_file_moved_ = false;
    }
    for (const std::uint64_t goal = fed_ + min_feed_; fed_ < goal;) {
        Object bytes = read_file(file, "read", read_size, "(n)");
        const std::size_t size = content(bytes).size();
        if (size == 0) {
            decoder_->end_input();
            return;
        }
        decoder_->feed(std::move(bytes));
        fed_ += size;
    }
}

std::size_t OriginalData::read_at(std::uint64_t offset, std::span<std::byte> buffer) {
    const RegainGil gil(*released_);
    if (auto found = fetched_.upper_bound(offset); found != fetched_.begin()) {
        const auto& [start, bytes] = *--found;
        if (const std::size_t size = MemorySource(content(bytes)).read_at(offset - start, buffer)) {
            return size;
        }
    }
    Object bytes =
        read_file(file_, "read_at", buffer.size(), "(Kn)", static_cast<unsigned long long>(offset));
    const std::size_t size = MemorySource(content(bytes)).read(buffer);
    fetched_[offset] = std::move(bytes);
    return size;
}

} // namespace huff::python
