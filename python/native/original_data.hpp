// The original bytes of a file that is open for reading.
//
// It decodes from front to back, which needs no index, until a seek turns to the index. A call that
// fails, such as by a TimeoutError of the file, leaves the position alone and can be made again.
// `file` is always the InputFile of _user_files.py.
#pragma once

#include "fed_decoder.hpp"

#include <map>
#include <optional>

namespace huff::python {

class OriginalData final : private SeekableSource {
public:
    explicit OriginalData(const Options& options);

    /// Fills the front of `out`, which is not empty. Returns 0 only at the end.
    std::size_t read(std::span<std::byte> out, PyObject* file);

    std::uint64_t total_size(PyObject* file);

    /// Goes no further than the end, and returns the new position.
    std::uint64_t seek(std::uint64_t position, PyObject* file);

private:
    void feed_decoder(PyObject* file);

    template <class Function>
    auto with_index(PyObject* file, Function function);
    std::uint64_t size() override { return file_size_; }
    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override;

    Options options_;
    std::size_t min_feed_; // How much input is read before the decoder goes on.
    std::uint64_t position_ = 0;

    std::optional<FedDecoder> decoder_; // Only until a seek.
    std::uint64_t fed_ = 0;
    bool has_file_moved_ = false; // It is then not where the decoder's input goes on.

    std::uint64_t file_size_ = 0;
    /// What the index has read in attempts that failed, by offset. The next attempt starts afresh,
    /// and without these might never get further on a file that fails often.
    std::map<std::uint64_t, Object> fetched_;
    PyObject* file_ = nullptr; // These two only within with_index().
    const ReleaseGil* released_ = nullptr;
    std::optional<Reader> index_;
};

} // namespace huff::python
