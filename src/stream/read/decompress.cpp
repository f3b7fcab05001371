// The public ways to decompress from front to back.
#include "stream/read/batch_reader.hpp"

#include <huff/huff.hpp>

namespace huff {
namespace {

using namespace detail;

/// `out` is a Sink or MutableBytes.
template <class Out>
Totals decompress_all(Input input, Out& out, Workspace& workspace) {
    Scanner scanner(input, workspace.options().stop_at_end);
    StreamReader reader(input, out, workspace);
    reader.run([&] { return scanner.next(); });
    return {reader.written(), input.position()};
}

size_t decompress_span(Bytes in, MutableBytes out, Workspace& workspace) {
    return static_cast<size_t>(decompress_all(Input(in), out, workspace).original_bytes);
}

} // namespace

std::size_t decompress(std::span<const std::byte> in, std::span<std::byte> out,
                       const Options& options) {
    return decompress_span(as_uint8(in), as_writable_uint8(out), *Lease(options));
}

std::size_t Context::decompress(std::span<const std::byte> in, std::span<std::byte> out) {
    return decompress_span(as_uint8(in), as_writable_uint8(out), *Lease(*workspace_));
}

Totals decompress(Source& in, Sink& out, const Options& options) {
    return decompress_all(Input(in), out, *Lease(options));
}

Totals Context::decompress(Source& in, Sink& out) {
    return decompress_all(Input(in), out, *Lease(*workspace_));
}

struct Decoder::State {
    template <class OptionsOrWorkspace>
    State(Source& in, OptionsOrWorkspace& origin) : workspace(origin), reader(in, *workspace) {}

    Lease workspace;
    BatchReader reader;
};

Decoder::Decoder(Source& in, const Options& options)
    : state_(std::make_unique<State>(in, options)) {}

Decoder::Decoder(Source& in, Context& context)
    : state_(std::make_unique<State>(in, workspace_of(context))) {}

Decoder::~Decoder() = default;

std::size_t Decoder::read(std::span<std::byte> buffer) {
    return state_->reader.read(buffer, BatchReader::OnStall::wait);
}

std::size_t Decoder::read_available(std::span<std::byte> buffer) {
    return state_->reader.read(buffer, BatchReader::OnStall::give_up);
}

bool Decoder::finished() const {
    return state_->reader.finished();
}

std::uint64_t Decoder::input_used() const {
    return state_->reader.input_used();
}

} // namespace huff
