// Compression and decompression of any length in bounded memory: that of the threads, and
// of the window as it fills.
//
// Every way of compressing gives the same bytes for the same input and options.
// No decoded byte is handed over before its chunk's checksum has been verified.
#pragma once

#include <huff/io.hpp>
#include <huff/options.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace huff {

class Context;

struct Totals {
    std::uint64_t original_bytes = 0;
    std::uint64_t compressed_bytes = 0;
};

/// How much text was cut into columns as one kind of format.
struct CutterUsage {
    /// Such as "JSON", "log" or "comma-separated". Later releases may add or change names.
    std::string_view name;
    std::uint64_t original_bytes = 0;
};

/// Reads `in` to its end and writes one stream. Reading, coding and writing overlap.
Totals compress(Source& in, Sink& out, const Options& options = {});

/// Decodes every stream in `in`. On failure, `out` has received all chunks before the bad one.
Totals decompress(Source& in, Sink& out, const Options& options = {});

/// The textbook method: one pass to count, one tree, and a second pass to write its serial bit
/// stream. Uses only Options::threads. Throws ErrorCode::input_changed, and leaves the stream
/// unfinished, if the passes see different bytes.
Totals compress_single_tree(SeekableSource& in, Sink& out, const Options& options = {});

/// compress() for callers that produce the data piece by piece.
class Encoder final : public Sink {
public:
    /// `out` must outlive the encoder.
    explicit Encoder(Sink& out, const Options& options = {});
    /// Takes the options from `context`, which must outlive the encoder and is busy until then.
    Encoder(Sink& out, Context& context);
    Encoder(const Encoder&) = delete;
    Encoder& operator=(const Encoder&) = delete;
    ~Encoder() override;

    /// Holds back less than one chunk, or with several threads, less than four for each.
    void write(std::span<const std::byte> bytes) override;

    /// Writes all that is held back, so that a reader can decode all that was given so far. It
    /// costs some 20 bytes, and later data cannot copy from earlier. In formats 1 and 2, which
    /// levels 1 and 2 write, a reader cannot tell a flush from the end: Options::stop_at_end stops
    /// there.
    void flush();

    /// Ends the stream, which is invalid without this call. After it, or after any exception,
    /// all functions but cutters() throw ErrorCode::invalid_argument.
    Totals finish();

    /// The cutters that gave the smallest result on some of the data, the most used first. It
    /// covers the data up to the last flush() or finish().
    [[nodiscard]] std::vector<CutterUsage> cutters() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// decompress() for callers that consume the data piece by piece.
class Decoder final : public Source {
public:
    /// `in` must outlive the decoder.
    explicit Decoder(Source& in, const Options& options = {});
    /// Takes the options from `context`, which must outlive the decoder and is busy until then.
    Decoder(Source& in, Context& context);
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;
    ~Decoder() override;

    /// Returns 0 once the whole input has been verified. A failure is thrown after the good
    /// bytes before it have been read, and again on every later call.
    std::size_t read(std::span<std::byte> buffer) override;

    /// Like read(), for input that is handed over as it arrives. It reads the Source only while
    /// readable_within() says yes, and returns 0 if it needs more. A later call goes on from there.
    std::size_t read_available(std::span<std::byte> buffer);

    /// Whether the end of the input has been verified, and all bytes before it have been read.
    [[nodiscard]] bool finished() const;

    /// How many bytes of the input have been used. Once read() has returned 0 under
    /// Options::stop_at_end, that is the size of the stream.
    [[nodiscard]] std::uint64_t input_used() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace huff
