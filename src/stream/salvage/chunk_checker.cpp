#include "stream/salvage/chunk_checker.hpp"

namespace huff::detail {

bool WorkBudget::try_spend(size_t bytes, uint64_t offset) {
    constexpr uint64_t initial_allowance = 256 * chunk_size;
    constexpr uint64_t allowance_per_input_byte = 32;
    if (spent_ + bytes > initial_allowance + allowance_per_input_byte * offset) {
        return false;
    }
    spent_ += bytes;
    return true;
}

Finding ChunkChecker::check_body(Finding chunk, const ChunkHeader& header, bool confirmed) {
    const uint64_t body_start = input_.position();
    chunk.size = static_cast<uint32_t>(header.size);
    chunk.end = body_start + header.body_size();
    chunk.position = header.position();
    const auto decodes_as = [&](unsigned version) {
        input_.seek(body_start);
        return succeeds_for(chunk, findings_, [&] {
            chunk.own_checksum =
                assembler_.load(found_chunk(header, trees_.at(chunk.tree_offset), version));
        });
    };
    const bool worth_trying =
        chunk.end <= input_size_ &&
        (confirmed || budget_.try_spend(header.size + header.body_size(), chunk.start));
    bool good = worth_trying && decodes_as(version_);
    if (worth_trying && !good && version_ < newest_version && decodes_as(newest_version)) {
        // The chunk is intact, so the damage is to the version in its stream's header.
        good = true;
        version_ = newest_version;
        findings_.chunks_intact = false;
    }
    chunk.kind = good ? Finding::Kind::good_chunk : Finding::Kind::bad_chunk;
    return chunk;
}

} // namespace huff::detail
