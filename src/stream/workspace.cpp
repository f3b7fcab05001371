#include "stream/workspace.hpp"

#include "planner/encoder.hpp"
#include "stream/framing/headers.hpp"
#include "transforms/decoder.hpp"

#include <huff/huff.hpp>

#include <algorithm>
#include <cassert>

namespace huff {
namespace detail {
namespace {

/// Reading and writing take turns, so far fewer threads than this already saturate them.
constexpr unsigned max_threads = 256;

/// Some threads have nothing to do while a batch starts and ends. With this many chunks for each,
/// that is a small part of the time.
constexpr size_t batch_chunks_per_thread = 4;

template <class Coder>
Coder& made_on_first_use(std::unique_ptr<Coder>& coder) {
    if (!coder) {
        coder = std::make_unique<Coder>();
    }
    return *coder;
}

} // namespace

Workspace::Workspace(const Options& options) {
    set_options(options);
}

Workspace::~Workspace() = default;

void Workspace::set_options(const Options& options) {
    const unsigned threads =
        std::min(options.threads == 0 ? usable_cores() : options.threads, max_threads);
    // These never shrink, so a failure here leaves enough for the old options.
    slots_.resize(std::max(slots_.size(), slot_count(threads)));
    workers_.resize(std::max<size_t>(workers_.size(), threads));
    options_ = options;
    threads_ = threads;
}

Workspace::Slot& Workspace::slot(size_t index) {
    assert(index < slot_count(threads_));
    return slots_[index];
}

BlockEncoder& Workspace::encoder(size_t worker) {
    assert(worker < threads_);
    return made_on_first_use(workers_[worker].encoder);
}

BlockDecoder& Workspace::decoder(size_t worker) {
    assert(worker < threads_);
    return made_on_first_use(workers_[worker].decoder);
}

unsigned Workspace::threads_that_fit(uint64_t each, uint64_t window) const {
    if (threads_ == 1) {
        return 1;
    }
    const uint64_t memory = usable_memory();
    return static_cast<unsigned>(
        std::clamp<uint64_t>((memory - std::min(memory, window)) / each, 1, threads_));
}

MutableBytes Workspace::batch(size_t chunk_capacity, unsigned threads) {
    // Several large chunks for each thread would take too much memory.
    const bool several_each = threads > 1 && chunk_capacity == chunk_size;
    return batch_.get(chunk_capacity * threads * (several_each ? batch_chunks_per_thread : 1));
}

Lease::Lease(Workspace& workspace) : workspace_(workspace) {
    if (workspace.leased_) {
        throw Error(ErrorCode::invalid_argument, "the context is in use");
    }
    workspace.leased_ = true;
}

Workspace& workspace_of(Context& context) {
    return *context.workspace_;
}

} // namespace detail

Context::Context(const Options& options)
    : workspace_(std::make_unique<detail::Workspace>(options)) {}

Context::~Context() = default;

const Options& Context::options() const noexcept {
    return workspace_->options();
}

void Context::set_options(const Options& options) {
    detail::Lease(*workspace_)->set_options(options);
}

} // namespace huff
