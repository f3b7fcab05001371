// Short ways to call the library from tests.
#pragma once

#include "support/data.hpp"

#include <huff/huff.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <stdexcept>

namespace huff::test {

inline constexpr std::size_t mib = std::size_t{1} << 20;
inline constexpr std::array all_levels{Level::fast, Level::normal, Level::best};
inline constexpr std::array every_level{Level{1}, Level{2}, Level{3}, Level{4}, Level{5},
                                        Level{6}, Level{7}, Level{8}, Level{9}};

struct DataSink final : Sink {
    void write(std::span<const std::byte> bytes) override {
        data.insert(data.end(), bytes.begin(), bytes.end());
    }
    Data data;
};

/// Hands out its data in pieces of random size, as a pipe does.
class PipeSource final : public Source {
public:
    PipeSource(const Data& data, std::size_t largest) : source_(data), largest_(largest) {}

    std::size_t read(std::span<std::byte> buffer) override {
        return source_.read(buffer.first(std::min(buffer.size(), 1 + random_.below(largest_))));
    }

private:
    MemorySource source_;
    std::size_t largest_;
    Random random_{7};
};

struct CountingSource final : SeekableSource {
    explicit CountingSource(const Data& data) : in(data) {}

    std::uint64_t size() override { return in.size(); }
    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override {
        const std::size_t size = in.read_at(offset, buffer);
        bytes_read += size;
        return size;
    }
    MemorySource in;
    std::size_t bytes_read = 0;
};

/// The result has no spare capacity, so that ASan sees any read past its end.
inline Data pack(const Data& original, const Options& options = {}) {
    Data space(compress_bound(original.size()));
    return slice(space, 0, compress(original, space, options));
}

inline Data pack_single_tree(const Data& original, const Options& options = {}) {
    MemorySource in(original);
    DataSink out;
    compress_single_tree(in, out, options);
    return slice(out.data, 0);
}

/// Into a span of exactly `size` bytes.
inline Data unpack(const Data& packed, std::size_t size, const Options& options = {}) {
    Data original(size);
    original.resize(decompress(packed, original, options));
    return original;
}

inline Data unpack_stream(const Data& packed, const Options& options = {}) {
    MemorySource in(packed);
    DataSink out;
    decompress(in, out, options);
    return std::move(out.data);
}

/// All of `in`, read in pieces from its end, so that no chunk finds its sources decoded already.
/// Throws if a read is short.
inline Data read_backwards(SeekableSource& in, std::size_t piece_size) {
    Data all(static_cast<std::size_t>(in.size()), std::byte{1});
    for (std::size_t end = all.size(); end > 0;) {
        const std::size_t size = std::min(end, piece_size);
        end -= size;
        if (in.read_at(end, std::span(all).subspan(end, size)) != size) {
            throw std::logic_error("a read did not fill its buffer");
        }
    }
    return all;
}

/// Comparing through this keeps Catch2 from printing megabytes on a failure.
inline bool same(const Data& a, const Data& b) {
    return a == b;
}

template <class Call>
std::optional<ErrorCode> error_of(Call call) {
    try {
        call();
        return std::nullopt;
    } catch (const Error& error) {
        return error.code();
    }
}

/// pack(), which throws unless the result decodes to `original`.
inline Data pack_checked(const Data& original, const Options& options = {}) {
    Data packed = pack(original, options);
    if (unpack(packed, original.size()) != original) {
        throw std::logic_error("the data did not come back as it was");
    }
    return packed;
}

inline Info survey_of(const Data& packed) {
    MemorySource in(packed);
    return survey(in);
}

/// The name of the cutter that has cut the most, or nothing.
inline std::string_view winning_cutter(const Data& original, const Options& options = {}) {
    DataSink out;
    Encoder encoder(out, options);
    encoder.write(original);
    encoder.finish();
    const std::vector<CutterUsage> cutters = encoder.cutters();
    return cutters.empty() ? std::string_view() : cutters[0].name;
}

inline BlockUsage usage_of(const Data& packed, std::string_view kind) {
    const Info info = survey_of(packed);
    const auto usage = std::ranges::find(info.blocks, kind, &BlockUsage::kind);
    return usage == info.blocks.end() ? BlockUsage{} : *usage;
}

inline std::uint64_t blocks_of_kind(const Data& packed, std::string_view kind) {
    return usage_of(packed, kind).blocks;
}

inline std::uint64_t bytes_of_kind(const Data& packed, std::string_view kind) {
    return usage_of(packed, kind).original_bytes;
}

} // namespace huff::test
