// Messages on one connection: flushing an encoder, and stopping a decoder at the end of a stream.
#include "interface/c_streams.hpp"
#include "support/catch.hpp"
#include "support/codec.hpp"

using namespace huff;
using namespace huff::test;

namespace {

/// They end in each kind of place: within a short stream, within a chunk, and after a whole one.
std::vector<Data> pieces_to_flush() {
    return {skewed(300), {}, runs(mib + 77), runs(mib, 400, 2), skewed(1)};
}

} // namespace

TEST_CASE("a decoder can stop at the end of a stream, and reads no byte past it", "[threads]") {
    const std::vector<Data> messages{skewed(300), {}, runs(2 * mib), runs(mib + 5), uniform(9)};
    const Data after = joined({Data(2), from_text("not huff")});
    for (const unsigned threads : {1U, 2U}) {
        const Options options{.threads = threads, .stop_at_end = true};
        for (const Data& message : messages) {
            for (const Data& packed : {pack(message), pack_single_tree(message)}) {
                const Data input = joined({packed, packed, after});
                MemorySource in(input);
                DataSink out;
                CHECK(decompress(in, out, options).compressed_bytes == packed.size());
                CHECK(same(out.data, message));

                Decoder decoder(in, options);
                Data restored(message.size() + 1);
                std::size_t size = 0;
                while (const std::size_t more = decoder.read(std::span(restored).subspan(size))) {
                    size += more;
                }
                CHECK(same(slice(restored, 0, size), message));
                CHECK(decoder.input_used() == packed.size());
                Data rest(100);
                CHECK(slice(rest, 0, in.read(rest)).size() == after.size());
            }
        }
    }
}

TEST_CASE("after a flush, all so far can be decoded, and the stream has not ended") {
    DataSink packed;
    Encoder encoder(packed, {.threads = 2});
    Data original;
    for (const Data& piece : pieces_to_flush()) {
        encoder.write(piece);
        encoder.flush();
        original = joined({original, piece});
        MemorySource in(packed.data);
        DataSink out;
        CHECK(error_of([&] { decompress(in, out); }) == ErrorCode::truncated);
        CHECK(same(out.data, original));
        CHECK(error_of([&] { read_info(in); }) == ErrorCode::truncated);
        CHECK(salvage(in, out).unknown_gaps == std::vector<std::uint64_t>{original.size()});
    }
    const Totals totals = encoder.finish();
    CHECK((totals.original_bytes == original.size() &&
           totals.compressed_bytes == packed.data.size()));
    CHECK(decompressed_size(packed.data) == original.size());
    CHECK(same(unpack_stream(joined({packed.data, packed.data}), {.stop_at_end = true}), original));
    CHECK(error_of([&] { encoder.flush(); }) == ErrorCode::invalid_argument);
}

TEST_CASE("in the older formats, a flush ends a stream") {
    for (const Options& options : {Options{Level::fast}, Options{.format = 2}}) {
        DataSink packed;
        Encoder encoder(packed, options);
        Data expected;
        for (const Data& piece : pieces_to_flush()) {
            encoder.write(piece);
            encoder.flush();
            expected = piece.empty() ? expected : joined({expected, pack(piece, options)});
        }
        encoder.finish();
        CHECK(same(packed.data, expected));
    }
}

TEST_CASE("C flushes, and stops at the end of a stream") {
    const CContext writer;
    const CContext reader;
    REQUIRE(huff_context_set(reader.get(), HUFF_OPTION_STOP_AT_END, 1) == HUFF_OK);
    Data packed(1000);
    Data restored(1000);
    std::size_t used = 0;
    std::size_t written = 0;
    CHECK(huff_context_flush_stream(writer.get(), nullptr, 0, &written) == HUFF_OK);
    for (const Data& piece : {skewed(300), skewed(200, 2)}) {
        REQUIRE(huff_context_compress_stream(writer.get(), piece.data(), piece.size(), &used,
                                             packed.data(), packed.size(), &written,
                                             0) == HUFF_AGAIN);
        std::size_t size = written;
        for (huff_status status = HUFF_AGAIN; status != HUFF_OK; size += written) {
            REQUIRE(status == HUFF_AGAIN);
            status = huff_context_flush_stream(writer.get(), &packed.at(size), 7, &written);
        }
        CHECK(huff_context_decompress_stream(reader.get(), packed.data(), size, &used,
                                             restored.data(), restored.size(), &written,
                                             0) == HUFF_AGAIN);
        CHECK((used == size && same(slice(restored, 0, written), piece)));
    }
    CHECK(huff_context_flush_stream(reader.get(), nullptr, 0, &written) == HUFF_INVALID_ARGUMENT);

    std::size_t size = 0;
    REQUIRE(huff_context_compress_stream(writer.get(), nullptr, 0, &used, packed.data(),
                                         packed.size(), &size, 1) == HUFF_OK);
    CHECK(huff_context_decompress_stream(reader.get(), packed.data(), packed.size(), &used,
                                         restored.data(), restored.size(), &written, 0) == HUFF_OK);
    CHECK((used == size && written == 0));
}
