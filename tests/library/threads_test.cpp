// Failures in mid-stream, with several threads at work. CI runs these under ThreadSanitizer.
#include "support/catch.hpp"
#include "support/chunks.hpp"
#include "support/codec.hpp"

#include "stream/threads/pipeline.hpp"

#include <mutex>
#include <set>
#include <thread>

using namespace huff;
using namespace huff::test;

namespace {

struct IoFailure {};

struct FailingSource final : Source {
    FailingSource(const Data& data, std::size_t good) : in(std::span(data).first(good)) {}

    std::size_t read(std::span<std::byte> buffer) override {
        const std::size_t size = in.read(buffer);
        return size > 0 ? size : throw IoFailure();
    }
    MemorySource in;
};

struct FailingSink final : Sink {
    explicit FailingSink(int good_writes) : left(good_writes) {}

    void write(std::span<const std::byte> /*bytes*/) override {
        if (left-- <= 0) {
            throw IoFailure();
        }
    }
    int left;
};

/// Numbers its jobs, and notes the order and the threads in which they are handled.
struct Recorder final : detail::Steps {
    Recorder(std::size_t count, Fetched size) : jobs(count), job_size(size) {}

    Fetched fetch(std::size_t slot) override {
        slots.at(slot) = fetched;
        return fetched++ < jobs ? job_size : Fetched::nothing;
    }
    void process(std::size_t slot, std::size_t /*worker*/) override {
        if (slots[slot] % 3 == 0) {
            std::this_thread::sleep_for(std::chrono::microseconds(200)); // Lets others overtake.
        }
        const std::lock_guard lock(mutex);
        threads.insert(std::this_thread::get_id());
    }
    void deliver(std::size_t slot) override { delivered.push_back(slots[slot]); }

    std::size_t jobs;
    Fetched job_size;
    std::size_t fetched = 0;
    std::array<std::size_t, detail::slot_count(4)> slots{};
    std::vector<std::size_t> delivered;
    std::mutex mutex;
    std::set<std::thread::id> threads;
};

const Data& original() {
    static const Data data = runs(6 * mib + 5, 2000);
    return data;
}

} // namespace

TEST_CASE("jobs are delivered in order, and only large ones start threads", "[threads]") {
    using Fetched = detail::Steps::Fetched;
    Recorder many(300, Fetched::large);
    detail::Pipeline pipeline;
    pipeline.run(many, 4);
    CHECK((many.delivered.size() == 300 && std::ranges::is_sorted(many.delivered)));
    CHECK((many.threads.size() > 1 && many.threads.size() <= 4));

    Recorder small(30, Fetched::small);
    pipeline.run(small, 4);
    CHECK(small.threads == std::set{std::this_thread::get_id()});
}

TEST_CASE("a failing reader ends the run after the chunks before it", "[threads]") {
    const Data packed = pack(original());
    const std::vector<Data> parts = cut_at_markers(packed);
    for (const unsigned threads : {2U, 4U}) {
        std::size_t offset = parts[0].size();
        for (std::size_t chunk = 0; chunk < 6; offset += parts[++chunk].size()) {
            DataSink out;
            FailingSource raw(original(), chunk * mib + 9);
            CHECK_THROWS_AS(compress(raw, out, {.threads = threads}), IoFailure);
            CHECK(same(out.data, slice(packed, 0, chunk == 0 ? 0 : offset)));

            DataSink restored;
            FailingSource coded(packed, offset + 50);
            CHECK_THROWS_AS(decompress(coded, restored, {.threads = threads}), IoFailure);
            CHECK(same(restored.data, slice(original(), 0, chunk * mib)));
        }
    }
}

TEST_CASE("a failing writer is not called again", "[threads]") {
    const Data packed = pack(original());
    for (const unsigned threads : {2U, 4U}) {
        for (int good_writes = 0; good_writes < 7; ++good_writes) {
            MemorySource raw(original());
            FailingSink out(good_writes);
            CHECK_THROWS_AS(compress(raw, out, {.threads = threads}), IoFailure);
            MemorySource coded(packed);
            FailingSink restored(good_writes);
            CHECK_THROWS_AS(decompress(coded, restored, {.threads = threads}), IoFailure);
            CHECK((out.left == -1 && restored.left == -1));
        }
    }
}

TEST_CASE("a damaged chunk ends the run after the chunks before it", "[threads]") {
    const Data packed = pack(original());
    const std::vector<Data> parts = cut_at_markers(packed);
    for (const unsigned threads : {2U, 4U}) {
        std::size_t offset = parts[0].size();
        for (std::size_t chunk = 0; chunk < 6; offset += parts[++chunk].size()) {
            Data damaged = packed;
            damaged[offset + parts[chunk + 1].size() / 2] ^= std::byte{4};
            MemorySource in(damaged);
            DataSink out;
            CHECK(error_of([&] { decompress(in, out, {.threads = threads}); }).has_value());
            CHECK(same(out.data, slice(original(), 0, chunk * mib)));
        }
    }
}
