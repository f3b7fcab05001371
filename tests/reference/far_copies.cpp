#include "reference/far_copies.hpp"

#include "reference/numbers.hpp"

#include <algorithm>

namespace huff::reference {
namespace {

Bytes stored_or_coded(View bytes, std::uint64_t size, const Context& context) {
    must(bytes.size() <= size, "a part must not be longer than its content");
    if (bytes.size() == size) {
        return {bytes.begin(), bytes.end()};
    }
    return read_body(bytes, static_cast<std::size_t>(size), nullptr, context);
}

std::vector<std::uint64_t> read_list(Reader& in, std::uint64_t count, const Context& context) {
    const std::uint64_t size = in.varint();
    must(size >= count && size <= 4 * count, "a list's size must be M to 4 M");
    const View coded = in.bytes(in.varint());
    if (coded.size() < size) {
        context.used.insert("coded-field");
    }
    const Bytes bytes = stored_or_coded(coded, size, context);
    Reader list(bytes, Fault::damaged);
    std::vector<std::uint64_t> numbers;
    while (!list.at_end()) {
        numbers.push_back(list.varint());
        // Anything larger breaks a later rule too; refusing it here keeps the sums from wrapping.
        must(numbers.back() <= 4 * largest_capacity, "a list's numbers must fit a chunk");
    }
    must(numbers.size() == count, "a list must hold M varints");
    return numbers;
}

} // namespace

void OwnBytes::add(std::uint64_t number, Bytes own, bool has_copies) {
    const std::uint64_t share = own.empty() ? 0 : std::max<std::uint64_t>(own.size(), 4096);
    chunks_[number] = {std::move(own), place_, has_copies};
    place_ += share;
}

std::vector<const OwnBytes::Earlier*> OwnBytes::read_citations(Reader& in,
                                                               std::uint64_t number) const {
    const unsigned count = in.u8();
    must(count >= 1 && count <= 32, "there must be 1 to 32 citations");
    std::vector<const Earlier*> cited;
    while (cited.size() < count) {
        const std::uint64_t step = in.varint();
        must(step >= 1 && step <= number && chunks_.contains(number - step),
             "a citation must name an earlier chunk");
        number -= step;
        const Earlier& chunk = chunks_.at(number);
        must(in.u32() == hash(chunk.own, number), "a citation's checksum must hold");
        must(!chunk.own.empty() && chunk.place + chunk.own.size() - 1 + window_ >= place_,
             "a cited chunk's last own byte must be in the window");
        cited.push_back(&chunk);
    }
    return cited;
}

Bytes OwnBytes::read(View body, std::uint64_t number, std::size_t size, const Context& context) {
    context.used.insert("far-copies");
    Reader in(body, Fault::damaged);
    const std::uint64_t own_size = in.varint();
    must(own_size <= size, "the own bytes must fit the chunk");
    const std::uint32_t own_checksum = in.u32();
    const std::vector<const Earlier*> cited = read_citations(in, number);
    const std::uint64_t count = in.varint();
    must(count >= 1 && count <= (size - own_size) / 16, "M must be 1 to (size - N) / 16");
    const std::vector<std::uint64_t> sources = read_list(in, count, context);
    const std::vector<std::uint64_t> gaps = read_list(in, count, context);
    const std::vector<std::uint64_t> lengths = read_list(in, count, context);
    const std::vector<std::uint64_t> steps = read_list(in, count, context);
    const View checked = body.first(in.position());
    must(in.u32() == hash(checked, number), "the copies' check must hold");
    Bytes own = stored_or_coded(in.rest(), own_size, context);
    must(own_checksum == hash(own, number), "the own checksum must hold");
    context.used.insert(own.empty()                      ? "no-own-bytes"
                        : own.size() == in.rest().size() ? "stored-own-bytes"
                                                         : "coded-own-bytes");
    if (cited.size() == 32) {
        context.used.insert("32-citations");
    }

    Bytes out;
    const auto output = [&](View bytes) {
        must(bytes.size() <= size - out.size(), "the output must have the chunk's size");
        out.insert(out.end(), bytes.begin(), bytes.end());
    };
    Reader own_left(own, Fault::damaged);
    std::vector<std::uint64_t> ends(cited.size());
    for (std::size_t i = 0; i < count; ++i) {
        must(sources[i] < cited.size(), "a source must be below K");
        must(lengths[i] >= 16, "a copy must have at least 16 bytes");
        const Earlier& source = *cited[sources[i]];
        const bool same_source = i > 0 && sources[i] == sources[i - 1];
        const std::int64_t signed_offset =
            static_cast<std::int64_t>(ends[sources[i]] + (same_source ? gaps[i] : 0)) +
            to_signed(static_cast<std::int64_t>(steps[i]));
        must(signed_offset >= 0, "an offset must not be negative");
        const auto offset = static_cast<std::uint64_t>(signed_offset);
        must(offset + lengths[i] <= source.own.size(), "a copy must lie in its source");
        must(source.place + offset + window_ >= place_, "a copy must lie in the window");
        output(own_left.bytes(gaps[i]));
        output(View(source.own).subspan(offset, lengths[i]));
        ends[sources[i]] = offset + lengths[i];
        if (source.has_copies) {
            context.used.insert("source-with-copies");
        }
        if (source.place + offset + window_ == place_) {
            context.used.insert("edge-of-window");
        }
    }
    output(own_left.rest());
    must(out.size() == size, "the output must have the chunk's size");
    add(number, std::move(own), true);
    return out;
}

} // namespace huff::reference
