// The one function that JavaScript needs besides the C interface. huff_decompressed_size() takes
// all of the input in the module's memory, while this asks for just the few parts that it reads.
#include "c/status.hpp"

#include <huff/info.hpp>

/// JavaScript provides this. It is SeekableSource::read_at() for the input in question.
extern "C" __attribute__((import_module("huff"), import_name("read_at"))) std::size_t
huff_web_read_at(std::uint64_t offset, std::byte* buffer, std::size_t size);

namespace {

class ScriptSource final : public huff::SeekableSource {
public:
    explicit ScriptSource(std::uint64_t size) : size_(size) {}

    std::uint64_t size() override { return size_; }

    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override {
        return huff_web_read_at(offset, buffer.data(), buffer.size());
    }

private:
    std::uint64_t size_;
};

} // namespace

extern "C" huff_status huff_web_original_size(std::uint64_t in_size, std::uint64_t* out_size) {
    return huff::c::status_of([&] {
        ScriptSource source(in_size);
        *out_size = huff::read_info(source).original_bytes;
    });
}
