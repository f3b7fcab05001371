// Times whole library calls on one thread, and prints a row per file and codec.
//
// The codecs take turns, so that a noisy moment hits them alike, and each keeps its best turn.
#include "codecs.hpp"

#include <huff/huff.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <functional>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace bench {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int turns = 7;
/// A codec that has encoded, or decoded, a file for this long takes no more turns at it.
constexpr std::chrono::milliseconds patience{200};

/// Each level beside the one that it is measured against.
constexpr std::array usual_comparisons{"zstd-3,huff-3",       "zstd-1,huff-2",
                                       "zstd-7,huff-6",       "zstd-19,huff-9",
                                       "xz-6,huff-6,huff-10", "huff0,huff-1,huff-3-no-matches"};

struct Result {
    double size = 0;
    double encode_rate = 0; // MB/s
    double decode_rate = 0;
};

std::vector<std::byte> read_file(const std::filesystem::path& path) {
    std::vector<std::byte> data(std::filesystem::file_size(path));
    std::ifstream file(path, std::ios::binary);
    if (data.empty() || data.size() > 1U << 30 ||
        !file.read(reinterpret_cast<char*>(data.data()),
                   static_cast<std::streamsize>(data.size()))) {
        throw std::runtime_error(path.string() + ": unreadable, empty or over 1 GiB");
    }
    return data;
}

/// Repeats `call` for long enough that the clock's own cost does not matter.
template <class Call>
double megabytes_per_second(std::size_t size, Call call) {
    const std::size_t calls_per_look = 1 + 100'000 / (size + 100);
    const Clock::time_point start = Clock::now();
    std::size_t calls = 0;
    std::chrono::duration<double, std::micro> elapsed{};
    while (elapsed < std::chrono::milliseconds(4)) {
        for (std::size_t i = 0; i < calls_per_look; ++i, ++calls) {
            call();
        }
        elapsed = Clock::now() - start;
    }
    return static_cast<double>(calls * size) / elapsed.count();
}

std::vector<Result> measure(const std::vector<Codec>& codecs, const std::vector<std::byte>& data) {
    std::vector<Result> results(codecs.size());
    std::vector<std::vector<std::byte>> packed(codecs.size());
    std::vector<Clock::duration> encoding_time(codecs.size());
    std::vector<Clock::duration> decoding_time(codecs.size());
    std::vector<std::byte> space(2 * data.size() + 1024);
    std::vector<std::byte> restored(data.size());
    for (int turn = 0; turn < turns; ++turn) {
        for (std::size_t i = 0; i < codecs.size(); ++i) {
            const Codec& codec = codecs[i];
            Result& result = results[i];
            if (encoding_time[i] < patience) {
                const Clock::time_point start = Clock::now();
                std::size_t size = 0;
                const auto encode = [&] { size = codec.encode(data, space); };
                result.encode_rate =
                    std::max(result.encode_rate, megabytes_per_second(data.size(), encode));
                encoding_time[i] += Clock::now() - start;
                packed[i].assign(space.data(), space.data() + size);
                result.size = static_cast<double>(size);
            }
            if (decoding_time[i] >= patience) {
                continue;
            }
            std::ranges::transform(data, restored.begin(), [](std::byte byte) { return ~byte; });
            const Clock::time_point start = Clock::now();
            const auto decode = [&] { codec.decode(packed[i], restored); };
            result.decode_rate =
                std::max(result.decode_rate, megabytes_per_second(data.size(), decode));
            decoding_time[i] += Clock::now() - start;
            if (restored != data) {
                throw std::runtime_error(codec.name + " did not restore its input");
            }
        }
    }
    return results;
}

/// What zstd makes of `data` in the time that an encoder of that speed takes: between the two of
/// its levels that are nearest in speed, on a logarithmic scale.
double size_at_equal_time(std::vector<Result> zstd, double encode_rate) {
    std::ranges::sort(zstd, std::greater{}, &Result::encode_rate);
    Result faster = zstd[0];
    for (const Result& next : zstd) {
        if (faster.encode_rate <= encode_rate) {
            break;
        }
        if (next.size < faster.size && next.encode_rate <= encode_rate) {
            const double way = std::log(faster.encode_rate / encode_rate) /
                               std::log(faster.encode_rate / next.encode_rate);
            return faster.size * std::pow(next.size / faster.size, way);
        }
        faster = next.size < faster.size ? next : faster;
    }
    return faster.size;
}

/// Size and speed trade against each other, so this gives zstd the time that a codec has taken.
void compare_at_equal_time(const std::string& name, std::span<char*> paths) {
    std::vector<Codec> codecs{codec_named(name)};
    for (const int level : {3, 1, 2, 4, 5, 6, 7, 9, 12, 15}) {
        codecs.push_back(codec_named(fmt::format("zstd-{}", level)));
    }
    for (const int level : {1, 3, 5, 7}) {
        codecs.push_back(codec_named(fmt::format("zstd-{}-long", level)));
    }
    fmt::print("\n{} against zstd-3, and against the setting of zstd that takes the same time\n",
               name);
    fmt::print("{:<24} {:>7} {:>14} {:>7} {:>7}\n", "file", "size", "at-equal-time", "encode",
               "decode");
    using Ratios = std::array<double, 4>;
    const auto print = [](const std::string& file, const Ratios& ratios) {
        fmt::print("{:<24} {:>6.3f}x {:>13.3f}x {:>6.2f}x {:>6.2f}x\n", file, ratios[0], ratios[1],
                   ratios[2], ratios[3]);
    };
    Ratios means{1, 1, 1, 1};
    for (const std::filesystem::path path : paths) {
        const std::vector<Result> results = measure(codecs, read_file(path));
        const Result& ours = results[0];
        const Result& usual = results[1];
        const Ratios ratios{
            ours.size / usual.size,
            ours.size / size_at_equal_time({results.begin() + 1, results.end()}, ours.encode_rate),
            ours.encode_rate / usual.encode_rate, ours.decode_rate / usual.decode_rate};
        print(path.filename().string(), ratios);
        for (std::size_t i = 0; i < means.size(); ++i) {
            means[i] *= std::pow(ratios[i], 1.0 / static_cast<double>(paths.size()));
        }
    }
    print("geometric-mean", means);
}

void print_row(const std::string& file, const Codec& codec, const std::string& bytes,
               double original_size, const Result& result, const Result& first) {
    fmt::print("{:<24} {:<17} {:>9} {:>6.2f}% {:>5.3f}x {:>7.1f} {:>5.2f}x {:>7.0f} {:>5.2f}x\n",
               file, codec.name, bytes, 100 * result.size / original_size, result.size / first.size,
               result.encode_rate, result.encode_rate / first.encode_rate, result.decode_rate,
               result.decode_rate / first.decode_rate);
}

/// `names` has commas between the codecs. A `piece_size` of 0 means whole files.
void compare(const std::string& names, std::size_t piece_size, std::span<char*> paths) {
    std::vector<Codec> codecs;
    std::istringstream list(names);
    for (std::string name; std::getline(list, name, ',');) {
        codecs.push_back(piece_size == 0 ? codec_named(name)
                                         : in_pieces(codec_named(name), piece_size));
    }
    fmt::print("\n{:<24} {:<17} {:>9} {:>7} {:>14} {:>14}\n", "file", "codec", "bytes", "size",
               "encode", "decode");
    std::vector<Result> means(codecs.size(), {1, 1, 1});
    const double root = 1.0 / static_cast<double>(paths.size());
    for (const std::filesystem::path path : paths) {
        const std::vector<std::byte> data = read_file(path);
        const auto size = static_cast<double>(data.size());
        const std::vector<Result> results = measure(codecs, data);
        for (std::size_t i = 0; i < codecs.size(); ++i) {
            print_row(path.filename().string(), codecs[i], fmt::format("{:.0f}", results[i].size),
                      size, results[i], results[0]);
            means[i].size *= std::pow(results[i].size / size, root);
            means[i].encode_rate *= std::pow(results[i].encode_rate, root);
            means[i].decode_rate *= std::pow(results[i].decode_rate, root);
        }
    }
    for (std::size_t i = 0; i < codecs.size(); ++i) {
        print_row("geometric-mean", codecs[i], "-", 1, means[i], means[0]);
    }
}

void run(std::span<char*> arguments) {
    fmt::print("In memory, one thread, {} kernels; MB/s, and ratios to the first codec\n",
               huff::kernel_name());
    const auto take_option = [&arguments](std::string_view name) {
        const bool given = arguments.size() > 1 && std::string_view(arguments[0]).starts_with(name);
        return given ? std::string(std::exchange(arguments, arguments.subspan(1))[0] + name.size())
                     : std::string();
    };
    const std::string only = take_option("--only=");
    const std::string pieces = take_option("--pieces=");
    const std::size_t piece_size = pieces.empty() ? 0 : std::stoul(pieces);
    if (const std::string codec = take_option("--equal-time="); !codec.empty()) {
        return compare_at_equal_time(codec, arguments);
    }
    if (!only.empty()) {
        return compare(only, piece_size, arguments);
    }
    for (const char* const names : usual_comparisons) {
        compare(names, piece_size, arguments);
    }
    if (piece_size == 0) {
        compare_at_equal_time("huff-3", arguments);
    }
}

} // namespace
} // namespace bench

int main(int argc, char** argv) {
    if (argc < 2) {
        std::fputs("usage: huff_bench [--only=CODEC,...] [--pieces=BYTES] FILE...\n"
                   "       huff_bench --equal-time=CODEC FILE...\n",
                   stderr);
        return 2;
    }
    try {
        bench::run({argv + 1, argv + argc});
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "huff_bench: %s\n", error.what());
        return 1;
    }
}
