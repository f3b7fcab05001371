// Scratch memory and threads that last from one call to the next.
#pragma once

#include <huff/io.hpp>
#include <huff/options.hpp>
#include <huff/range.hpp>
#include <huff/stream.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

namespace huff {

class Context;

namespace detail {
class Workspace;
Workspace& workspace_of(Context& context);
} // namespace detail

/// Each call does what the free function of its name does with options(), and gives the same
/// bytes. Memory and threads are taken when first needed, and kept until the context goes.
///
/// A context does one thing at a time, on one calling thread at a time. While an Encoder or
/// Decoder has it, all but options() throw ErrorCode::invalid_argument. It stays usable after any
/// failure. A child of fork() may use or destroy it, unless a call was under way at the fork.
class Context {
public:
    explicit Context(const Options& options = {});
    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;
    ~Context();

    [[nodiscard]] const Options& options() const noexcept;
    void set_options(const Options& options);

    std::size_t compress(std::span<const std::byte> in, std::span<std::byte> out);
    std::size_t decompress(std::span<const std::byte> in, std::span<std::byte> out);

    Totals compress(Source& in, Sink& out);
    Totals decompress(Source& in, Sink& out);

    std::uint64_t decompress_range(SeekableSource& in, Range range, Sink& out);

private:
    friend detail::Workspace& detail::workspace_of(Context& context);

    std::unique_ptr<detail::Workspace> workspace_;
};

} // namespace huff
