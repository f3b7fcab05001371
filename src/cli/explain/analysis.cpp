#include "explain/analysis.hpp"

#include "io/discard.hpp"

#include <huff/stream.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace huff::cli::explain {
namespace {

/// Small enough to stay in the cache while each encoder takes its copy.
constexpr std::size_t read_size = std::size_t{1} << 17;

void tally(std::span<const std::byte> bytes, Analysis& analysis) {
    analysis.bytes += bytes.size();
    count_bytes(bytes, analysis.counts);
    const std::size_t room = Analysis::max_head - analysis.head.size();
    for (const std::byte byte : bytes.first(std::min(room, bytes.size()))) {
        analysis.head.push_back(std::to_integer<std::uint8_t>(byte));
    }
}

/// Holds bytes until they are read.
class Queue final : public Sink {
public:
    void write(std::span<const std::byte> bytes) override {
        bytes_.insert(bytes_.end(), bytes.begin(), bytes.end());
    }

    [[nodiscard]] bool empty() const { return bytes_.empty(); }

    std::size_t read(std::span<std::byte> buffer) {
        const auto part =
            std::span(bytes_).subspan(taken_, std::min(buffer.size(), bytes_.size() - taken_));
        std::ranges::copy(part, buffer.begin());
        taken_ += part.size();
        if (taken_ == bytes_.size()) {
            bytes_.clear();
            taken_ = 0;
        }
        return part.size();
    }

private:
    std::vector<std::byte> bytes_;
    std::size_t taken_ = 0;
};

/// Compresses the input with each method added in turn. All encoders are fed together, so that a
/// pipe is read only once. Reading from this object drives them, and gives the output of the
/// encoder that has all methods but far copies. survey() can decode that without a window.
class Trials final : public Source {
public:
    using Sizes = std::array<std::uint64_t, 5>;

    Trials(Source& input, Analysis& analysis) : input_(input), analysis_(analysis) {}

    std::size_t read(std::span<std::byte> buffer) override {
        while (stream_.empty() && !is_finished_) {
            feed();
        }
        return stream_.read(buffer);
    }

    /// Known once the stream has been read to its end.
    [[nodiscard]] const Sizes& sizes() const { return sizes_; }
    [[nodiscard]] std::vector<CutterUsage> cutters() const { return encoders_[surveyed].cutters(); }

private:
    static constexpr std::size_t surveyed = 3; // The encoder that writes to `stream_`.

    void feed() {
        const auto bytes = std::span(buffer_).first(input_.read(buffer_));
        tally(bytes, analysis_);
        is_finished_ = bytes.empty();
        for (std::size_t i = 0; i < encoders_.size(); ++i) {
            if (is_finished_) {
                sizes_[i] = encoders_[i].finish().compressed_bytes;
            } else {
                encoders_[i].write(bytes);
            }
        }
    }

    Source& input_;
    Analysis& analysis_;
    std::vector<std::byte> buffer_ = std::vector<std::byte>(read_size);
    Discard nowhere_;
    Queue stream_;
    std::array<Encoder, 5> encoders_{
        Encoder(nowhere_, {.threads = 0, .stride = 1, .matches = false}),
        Encoder(nowhere_, {.threads = 0, .matches = false}),
        Encoder(nowhere_, {.threads = 0, .format = 2}),
        Encoder(stream_, {.threads = 0, .window = 0}), Encoder(nowhere_, {.threads = 0})};
    Sizes sizes_{};
    bool is_finished_ = false;
};

std::uint64_t bytes_in(std::string_view kind, const std::vector<BlockUsage>& blocks) {
    const auto usage = std::ranges::find(blocks, kind, &BlockUsage::kind);
    return usage == blocks.end() ? 0 : usage->original_bytes;
}

std::int64_t saving(std::uint64_t before, std::uint64_t after) {
    return static_cast<std::int64_t>(before) - static_cast<std::int64_t>(after);
}

std::string binary_digits(Codeword word) {
    return word.length == 0 ? std::string() : fmt::format("{:0{}b}", word.bits, word.length);
}

std::vector<Symbol> list_symbols(const ByteCounts& counts, std::uint64_t total) {
    const Codebook codebook = build_codebook(counts);
    std::vector<Symbol> symbols;
    for (std::size_t byte = 0; byte < alphabet_size; ++byte) {
        if (counts[byte] > 0) {
            const auto count = static_cast<double>(counts[byte]);
            symbols.push_back({.byte = static_cast<std::uint8_t>(byte),
                               .count = counts[byte],
                               .share = count / static_cast<double>(total),
                               .ideal_bits = std::log2(static_cast<double>(total) / count),
                               .code = binary_digits(codebook[byte])});
        }
    }
    std::stable_sort(symbols.begin(), symbols.end(),
                     [](const Symbol& a, const Symbol& b) { return a.count > b.count; });
    return symbols;
}

} // namespace

const std::string& Analysis::code_of(std::uint8_t byte) const {
    return std::find_if(symbols.begin(), symbols.end(),
                        [byte](const Symbol& symbol) { return symbol.byte == byte; })
        ->code;
}

double Analysis::average_code_bits() const {
    return bytes == 0 ? 0 : static_cast<double>(payload_bits) / static_cast<double>(bytes);
}

double Analysis::efficiency() const {
    return payload_bits == 0 ? 1 : entropy / average_code_bits();
}

unsigned Analysis::fixed_code_bits() const {
    return symbols.empty() ? 0 : static_cast<unsigned>(std::bit_width(symbols.size() - 1));
}

std::uint64_t Analysis::payload_bytes() const {
    return bytes_for(payload_bits);
}

Analysis analyse(Source& input) {
    Analysis analysis;
    Trials trials(input, analysis);
    const Info info = survey(trials);
    analysis.bytes_in_columns =
        bytes_in("columns", info.blocks) + bytes_in("columns", info.blocks_in_calls);
    analysis.cutters = trials.cutters();
    analysis.table = info.table;
    analysis.bytes_in_calls = bytes_in("calls", info.blocks);

    analysis.symbols = list_symbols(analysis.counts, analysis.bytes);
    for (const Symbol& symbol : analysis.symbols) {
        analysis.entropy += symbol.share * symbol.ideal_bits;
        analysis.payload_bits += symbol.total_bits();
    }

    const auto [runs, planes, matches, columns, far_copies] = trials.sizes();
    analysis.compressed_bytes = far_copies;
    analysis.saved = {.runs_and_blocks = saving(analysis.payload_bytes(), runs),
                      .planes = saving(runs, planes),
                      .matches = saving(planes, matches),
                      .columns_and_calls = saving(matches, columns),
                      .far_copies = saving(columns, far_copies)};
    return analysis;
}

} // namespace huff::cli::explain
