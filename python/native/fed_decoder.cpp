#include "fed_decoder.hpp"

#include <vector>

namespace huff::python {

void FedDecoder::feed(Object bytes) {
    if (!content(bytes).empty()) {
        input_.push_back(std::move(bytes));
    }
}

std::size_t FedDecoder::decode(std::span<std::byte> out) {
    const std::size_t size = without_gil([&] { return decoder_.read_available(out); });
    for (; used_objects_ > 0; --used_objects_) {
        input_.pop_front();
    }
    return size;
}

Object FedDecoder::unused_input() const {
    std::vector<std::byte> rest;
    for (std::size_t i = used_objects_; i < input_.size(); ++i) {
        const auto bytes = content(input_[i]).subspan(i == used_objects_ ? used_bytes_ : 0);
        rest.insert(rest.end(), bytes.begin(), bytes.end());
    }
    return to_bytes(rest);
}

std::size_t FedDecoder::read(std::span<std::byte> buffer) {
    if (used_objects_ == input_.size()) {
        return 0;
    }
    const std::span<const std::byte> bytes = content(input_[used_objects_]);
    const std::size_t size = MemorySource(bytes).read_at(used_bytes_, buffer);
    used_bytes_ += size;
    if (used_bytes_ == bytes.size()) {
        ++used_objects_;
        used_bytes_ = 0;
    }
    return size;
}

bool FedDecoder::readable_within(std::chrono::milliseconds /*timeout*/) {
    return used_objects_ < input_.size() || has_input_ended_;
}

} // namespace huff::python
