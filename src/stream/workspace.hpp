// The options, scratch memory and threads of a call. A Context keeps one for many calls.
#pragma once

#include "base/buffer.hpp"
#include "stream/far/ring.hpp"
#include "stream/threads/pipeline.hpp"

#include <huff/options.hpp>

#include <optional>
#include <vector>

namespace huff::detail {

class BlockDecoder;
class BlockEncoder;

/// Nothing is allocated until it is used.
class Workspace {
public:
    /// The memory of one job in the pipeline. A writer and a reader use the same.
    struct Slot {
        Buffer<> original;
        Buffer<> body;
    };

    explicit Workspace(const Options& options);
    ~Workspace();

    [[nodiscard]] const Options& options() const { return options_; }
    void set_options(const Options& options);

    /// Options::threads as a number from 1 to a sane limit.
    [[nodiscard]] unsigned threads() const { return threads_; }

    /// As many of threads() as there is memory for, if each takes `each` bytes and all share a
    /// window. At least one.
    [[nodiscard]] unsigned threads_that_fit(uint64_t each, uint64_t window) const;

    [[nodiscard]] Ring& ring() { return ring_; }
    [[nodiscard]] Pipeline& pipeline() { return pipeline_; }
    [[nodiscard]] Slot& slot(size_t index);

    /// Different workers may call these at the same time.
    [[nodiscard]] BlockEncoder& encoder(size_t worker);
    [[nodiscard]] BlockDecoder& decoder(size_t worker);

    /// Where an Encoder or Decoder keeps original bytes between calls: a whole number of chunks
    /// of `chunk_capacity`, enough to keep `threads` busy.
    [[nodiscard]] MutableBytes batch(size_t chunk_capacity, unsigned threads);

private:
    friend class Lease;

    struct Worker {
        std::unique_ptr<BlockEncoder> encoder;
        std::unique_ptr<BlockDecoder> decoder;
    };

    Options options_;
    unsigned threads_ = 1;
    bool leased_ = false;
    std::vector<Slot> slots_;
    std::vector<Worker> workers_;
    Buffer<> batch_;
    Ring ring_;
    Pipeline pipeline_;
};

/// The sole use of a workspace, which may hold a stream's bytes from one call to the next.
class Lease {
public:
    /// Throws ErrorCode::invalid_argument if it is taken.
    explicit Lease(Workspace& workspace);
    /// Of a workspace of its own.
    explicit Lease(const Options& options) : workspace_(own_.emplace(options)) {}
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;
    ~Lease() { workspace_.leased_ = false; }

    Workspace& operator*() const { return workspace_; }
    Workspace* operator->() const { return &workspace_; }

private:
    std::optional<Workspace> own_;
    Workspace& workspace_;
};

} // namespace huff::detail
