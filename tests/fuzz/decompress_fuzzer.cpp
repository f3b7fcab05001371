// Decoding from front to back. An input is tried as a file, and as a size and a chunk's body.
#include "fuzz/support.hpp"
#include "reference/decoder.hpp"

#include "transforms/decoder.hpp"

using namespace huff;
using namespace huff::test;

namespace {

void check_file(const Data& file) {
    const KernelScope scope(without_checksums());
    MemorySource in(file);
    DataSink streamed;
    const auto error = error_of([&] { decompress(in, streamed, capped); });
    if (error == ErrorCode::output_limit) {
        expect(streamed.data.size() == capped.max_output, "the limit is met exactly");
        return;
    }

    Data in_memory;
    const auto memory_error = error_of([&] { in_memory = unpack(file, streamed.data.size()); });
    expect(memory_error == error, "spans and streams fail alike");
    if (!error) {
        expect(in_memory == streamed.data, "spans and streams decode alike");
        expect(decompressed_size(file) == in_memory.size(), "the trailers tell the size");
    }
}

void check_body(std::size_t size, const Data& body) {
    const detail::Bytes bytes = detail::as_uint8(body);
    std::optional<reference::Bytes> expected;
    try {
        expected = reference::decode_body(bytes, size);
    } catch (const reference::Invalid&) {
        expected.reset();
    }
    for (const detail::Kernels& set : detail::usable_kernels()) {
        const KernelScope scope(set);
        reference::Bytes out(size);
        const auto error = error_of([&] { detail::BlockDecoder().decode(bytes, nullptr, out); });
        expect(error ? !expected : out == expected, "the second decoder agrees");
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const Data file = to_data({data, size});
    if (has_magic(file)) {
        check_file(file);
    } else {
        Choices choices(data, size);
        const std::size_t original_size = choices.take(2);
        check_body(original_size, to_data(choices.rest()));
    }
    return 0;
}
