#include "codecs.hpp"

#include <huff/huff.hpp>

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include <lzma.h>

extern "C" { // Older versions of the header do not say so.
#include <libbz3.h>
}

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <type_traits>

#if ZSTD_VERSION_NUMBER < 10504
#error "The benchmark needs huff0 from zstd 1.5.4 or later."
#endif

// zstd installs no header for these.
extern "C" {
std::size_t HUF_compress4X_repeat(void* out, std::size_t capacity, const void* in, std::size_t size,
                                  unsigned max_symbol, unsigned table_log, void* workspace,
                                  std::size_t workspace_size, std::size_t* table, int* repeat,
                                  int flags);
std::size_t HUF_decompress4X_hufOnly_wksp(std::uint32_t* table, void* out, std::size_t size,
                                          const void* in, std::size_t in_size, void* workspace,
                                          std::size_t workspace_size, int flags);
}

namespace bench {
namespace {

constexpr std::size_t huff0_block_size = 128 * 1024;

int huff0_flags() {
#if defined(__x86_64__)
    return __builtin_cpu_supports("bmi2") ? 1 : 0;
#else
    return 0;
#endif
}

const std::uint8_t* bytes_of(In in) {
    return reinterpret_cast<const std::uint8_t*>(in.data());
}

std::uint8_t* bytes_of(Out out) {
    return reinterpret_cast<std::uint8_t*>(out.data());
}

std::size_t checked(std::size_t result) {
    if (ZSTD_isError(result) != 0) {
        throw std::runtime_error(ZSTD_getErrorName(result));
    }
    return result;
}

/// Each block follows its size in four bytes: 0 if it is stored, and 1 if it is one repeated byte.
std::size_t huff0_encode(In in, Out out) {
    std::array<std::uint64_t, 2048> workspace;
    std::size_t written = 0;
    for (; !in.empty(); in = in.subspan(std::min(in.size(), huff0_block_size))) {
        const In block = in.first(std::min(in.size(), huff0_block_size));
        const Out body = out.subspan(written + 4);
        const auto size = static_cast<std::uint32_t>(checked(HUF_compress4X_repeat(
            body.data(), body.size(), block.data(), block.size(), 255, 11, workspace.data(),
            sizeof workspace, nullptr, nullptr, huff0_flags())));
        std::memcpy(&out[written], &size, 4);
        if (size == 0) {
            std::ranges::copy(block, body.begin());
        }
        written += 4 + (size == 0 ? block.size() : size);
    }
    return written;
}

void huff0_decode(In in, Out out) {
    constexpr std::uint32_t max_table_log = 12;
    std::array<std::uint64_t, 2048> workspace;
    std::array<std::uint32_t, 1 + (1U << max_table_log)> table;
    for (; !out.empty(); out = out.subspan(std::min(out.size(), huff0_block_size))) {
        const Out block = out.first(std::min(out.size(), huff0_block_size));
        std::uint32_t size = 0;
        std::memcpy(&size, in.data(), 4);
        const In body = in.subspan(4, size == 0 ? block.size() : size);
        if (size == 0) {
            std::ranges::copy(body, block.begin());
        } else if (size == 1) {
            std::memset(block.data(), static_cast<int>(body[0]), block.size());
        } else {
            table[0] = max_table_log * 0x01000001;
            checked(HUF_decompress4X_hufOnly_wksp(table.data(), block.data(), block.size(),
                                                  body.data(), size, workspace.data(),
                                                  sizeof workspace, huff0_flags()));
        }
        in = in.subspan(4 + body.size());
    }
}

std::size_t run_zlib(z_stream& stream, In in, Out out, int (*step)(z_streamp, int),
                     int (*end)(z_streamp)) {
    stream.next_in = reinterpret_cast<const Bytef*>(in.data());
    stream.avail_in = static_cast<uInt>(in.size());
    stream.next_out = reinterpret_cast<Bytef*>(out.data());
    stream.avail_out = static_cast<uInt>(out.size());
    const int status = step(&stream, Z_FINISH);
    end(&stream);
    if (status != Z_STREAM_END) {
        throw std::runtime_error("zlib failed");
    }
    return stream.total_out;
}

/// Raw deflate, as gzip writes it but without the checksum.
std::size_t zlib_encode(In in, Out out, int level) {
    z_stream stream{};
    deflateInit2(&stream, level, Z_DEFLATED, -MAX_WBITS, MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY);
    return run_zlib(stream, in, out, deflate, deflateEnd);
}

void zlib_decode(In in, Out out) {
    z_stream stream{};
    inflateInit2(&stream, -MAX_WBITS);
    run_zlib(stream, in, out, inflate, inflateEnd);
}

Codec xz_at(const std::string& name, int level) {
    const auto check = [](lzma_ret status) {
        if (status != LZMA_OK) {
            throw std::runtime_error("xz failed");
        }
    };
    return {name,
            [=](In in, Out out) {
                std::size_t size = 0;
                check(lzma_easy_buffer_encode(static_cast<std::uint32_t>(level), LZMA_CHECK_CRC64,
                                              nullptr, bytes_of(in), in.size(), bytes_of(out),
                                              &size, out.size()));
                return size;
            },
            [=](In in, Out out) {
                std::uint64_t memory_limit = UINT64_MAX;
                std::size_t read = 0;
                std::size_t written = 0;
                check(lzma_stream_buffer_decode(&memory_limit, 0, nullptr, bytes_of(in), &read,
                                                in.size(), bytes_of(out), &written, out.size()));
            }};
}

/// Later versions take the size of the buffer too.
template <class Decode>
std::int32_t call_bzip3(Decode decode, bz3_state* state, Out buffer, std::int32_t size,
                        std::int32_t original_size) {
    if constexpr (std::is_invocable_v<Decode, bz3_state*, std::uint8_t*, std::int32_t,
                                      std::int32_t>) {
        return decode(state, bytes_of(buffer), size, original_size);
    } else {
        return decode(state, bytes_of(buffer), buffer.size(), size, original_size);
    }
}

/// One block of 16 MiB, as its command would write. The library's calls for several blocks overrun
/// their memory in version 1.2.
Codec bzip3() {
    static constexpr std::int32_t block_size = 16 << 20;
    const std::shared_ptr<bz3_state> state(bz3_new(block_size), bz3_free);
    const auto space = std::make_shared<std::vector<std::byte>>(2 * block_size);
    const auto code = [space](In in, Out out, auto in_place) {
        if (in.size() > std::size_t{block_size}) {
            throw std::runtime_error("bzip3 is measured on at most 16 MiB");
        }
        std::ranges::copy(in, space->begin());
        const std::int32_t size = in_place(Out(*space), static_cast<std::int32_t>(in.size()));
        if (size < 0) {
            throw std::runtime_error("bzip3 failed");
        }
        std::copy_n(space->begin(), size, out.begin());
        return static_cast<std::size_t>(size);
    };
    return {"bzip3",
            [=](In in, Out out) {
                return code(in, out, [&](Out buffer, std::int32_t size) {
                    return bz3_encode_block(state.get(), bytes_of(buffer), size);
                });
            },
            [=](In in, Out out) {
                code(in, out, [&](Out buffer, std::int32_t size) {
                    return call_bzip3(bz3_decode_block, state.get(), buffer, size,
                                      static_cast<std::int32_t>(out.size()));
                });
            }};
}

std::size_t copy(In in, Out out) {
    std::ranges::copy(in, out.begin());
    return in.size();
}

/// Both huff and zstd keep their memory from call to call, but for "-fresh", and both checksum the
/// data, but for zstd's "-no-check".
Codec huff_with(const std::string& name, const huff::Options& options) {
    if (name.ends_with("-fresh")) {
        return {name, [options](In in, Out out) { return huff::compress(in, out, options); },
                [](In in, Out out) { huff::decompress(in, out); }};
    }
    const auto context = std::make_shared<huff::Context>(options);
    return {name, [context](In in, Out out) { return context->compress(in, out); },
            [context](In in, Out out) { context->decompress(in, out); }};
}

Codec zstd_at(const std::string& name, int level) {
    const std::shared_ptr<ZSTD_CCtx> encoder(ZSTD_createCCtx(), ZSTD_freeCCtx);
    const std::shared_ptr<ZSTD_DCtx> decoder(ZSTD_createDCtx(), ZSTD_freeDCtx);
    checked(ZSTD_CCtx_setParameter(encoder.get(), ZSTD_c_compressionLevel, level));
    checked(ZSTD_CCtx_setParameter(encoder.get(), ZSTD_c_checksumFlag,
                                   name.ends_with("-no-check") ? 0 : 1));
    if (name.ends_with("-long")) { // As its command's --long=27.
        checked(ZSTD_CCtx_setParameter(encoder.get(), ZSTD_c_enableLongDistanceMatching, 1));
        checked(ZSTD_CCtx_setParameter(encoder.get(), ZSTD_c_windowLog, 27));
    }
    return {name,
            [encoder](In in, Out out) {
                return checked(
                    ZSTD_compress2(encoder.get(), out.data(), out.size(), in.data(), in.size()));
            },
            [decoder](In in, Out out) {
                checked(ZSTD_decompressDCtx(decoder.get(), out.data(), out.size(), in.data(),
                                            in.size()));
            }};
}

} // namespace

Codec in_pieces(const Codec& whole, std::size_t piece_size) {
    const auto sizes = std::make_shared<std::vector<std::size_t>>();
    const auto piece = [piece_size](auto bytes, std::size_t index) {
        return bytes.subspan(index * piece_size,
                             std::min(piece_size, bytes.size() - index * piece_size));
    };
    return {whole.name,
            [=](In in, Out out) {
                sizes->resize((in.size() + piece_size - 1) / piece_size);
                std::size_t written = 0;
                for (std::size_t i = 0; i < sizes->size(); ++i) {
                    written += (*sizes)[i] = whole.encode(piece(in, i), out.subspan(written));
                }
                return written;
            },
            [=](In in, Out out) {
                for (std::size_t i = 0; i < sizes->size(); ++i) {
                    whole.decode(in.first((*sizes)[i]), piece(out, i));
                    in = in.subspan((*sizes)[i]);
                }
            }};
}

Codec codec_named(const std::string& name) {
    const std::size_t dash = name.find('-');
    const std::string family = name.substr(0, dash);
    const int level = dash == std::string::npos ? 0 : std::atoi(&name[dash + 1]);
    if (family == "huff" && level > 0) {
        return huff_with(name, {.level = huff::Level{level},
                                .matches = !name.ends_with("-no-matches"),
                                .format = name.ends_with("-format-2") ? 2U : 0U});
    }
    if (family == "zstd" && level > 0) {
        return zstd_at(name, level);
    }
    if (family == "zlib" && level > 0) {
        return {name, [level](In in, Out out) { return zlib_encode(in, out, level); }, zlib_decode};
    }
    if (family == "xz" && level > 0) {
        return xz_at(name, level);
    }
    if (name == "bzip3") {
        return bzip3();
    }
    if (name == "huff0") {
        return {name, huff0_encode, huff0_decode};
    }
    if (name == "memcpy") {
        return {name, copy, copy};
    }
    throw std::runtime_error("there is no codec named " + name);
}

} // namespace bench
