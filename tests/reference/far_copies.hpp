// "Far copies".
#pragma once

#include "reference/blocks.hpp"

#include <map>

namespace huff::reference {

/// The own bytes of all of a stream's chunks so far.
class OwnBytes {
public:
    explicit OwnBytes(std::uint64_t window = 0) : window_(window) {}

    /// Takes note of a chunk without copies.
    void add_plain(std::uint64_t number, const Bytes& original) { add(number, original, false); }

    /// The `size` original bytes of a chunk with copies.
    Bytes read(View body, std::uint64_t number, std::size_t size, const Context& context);

private:
    struct Earlier {
        Bytes own;
        std::uint64_t place;
        bool has_copies;
    };

    void add(std::uint64_t number, Bytes own, bool has_copies);
    std::vector<const Earlier*> read_citations(Reader& in, std::uint64_t number) const;

    std::uint64_t window_;
    std::uint64_t place_ = 0;
    std::map<std::uint64_t, Earlier> chunks_;
};

} // namespace huff::reference
