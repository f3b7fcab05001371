// Salvage, step 3: write the good chunks in their places, and account for the rest.
#include "stream/read/directory.hpp"
#include "stream/read/scanner.hpp"
#include "stream/read/stream_reader.hpp"
#include "stream/salvage/grouping.hpp"

#include <huff/salvage.hpp>

#include <algorithm>

namespace huff {
namespace {

using namespace detail;
using Kind = Find::Kind;

/// The stream's original length, if its end or its last chunk tells it.
std::optional<uint64_t> known_total(const FoundStream& stream) {
    for (auto find = stream.rbegin(); find != stream.rend(); ++find) {
        if ((*find)->kind != Kind::stream_header && (*find)->chunk.header.size < chunk_size) {
            return (*find)->chunk.end();
        }
    }
    return std::nullopt;
}

class Restorer {
public:
    Restorer(SeekableSource& in, Sink& out, uint64_t max_output)
        : input_(in), out_(out), max_output_(max_output),
          chunks_to_fill_(in.size() / ChunkHeader::marked_size + 1) {}

    void restore(FoundStream stream) {
        const Find& first = *stream.front();
        note_unexplained_before(first.start - std::min(first.start, first.stream_offset));
        explained_ = stream.back()->end;
        const std::optional<uint64_t> total = known_total(stream);
        if (total && stream.back()->kind != Kind::stream_end) {
            explained_ += end_record_size(*total); // It is there, but damaged.
        }

        std::erase_if(stream, [](const Find* find) { return find->kind != Kind::good_chunk; });
        std::ranges::stable_sort(stream, {}, [](const Find* find) { return find->chunk.position; });
        uint64_t position = 0;
        for (const Find* find : stream) {
            const Chunk& chunk = find->chunk;
            if (chunk.position >= position) { // Or else it is a second copy.
                fill(chunk.position - position);
                input_.seek(find->end - chunk.header.body_size());
                write(loader_.load(chunk, input_));
                position = chunk.end();
            }
        }
        if (total) {
            fill(*total - std::min(*total, position));
        } else {
            note_unknown_gap();
        }
    }

    /// Bytes that are neither records nor zeros may have been whole streams.
    void note_unexplained_before(uint64_t offset) {
        if (offset > explained_ && start_of_zeros(input_, offset) > explained_) {
            note_unknown_gap();
        }
    }

    SalvageReport& report() { return report_; }

private:
    void write(Bytes bytes) { write_within_limit(bytes, out_, report_.output_bytes, max_output_); }

    void fill(uint64_t size) {
        const uint64_t chunks = (size + chunk_size - 1) / chunk_size;
        if (chunks > chunks_to_fill_) { // More than an input of this size could have held.
            return note_unknown_gap();
        }
        chunks_to_fill_ -= chunks;
        std::vector<Range>& lost = report_.lost;
        if (!lost.empty() && end_of(lost.back()) == report_.output_bytes) {
            lost.back().length += size;
        } else if (size > 0) {
            lost.push_back({report_.output_bytes, size});
        }
        zeros_.resize(
            std::max(zeros_.size(), static_cast<size_t>(std::min<uint64_t>(size, chunk_size))));
        for (; size > 0; size -= std::min<uint64_t>(size, chunk_size)) {
            write({zeros_.data(), static_cast<size_t>(std::min<uint64_t>(size, chunk_size))});
        }
    }

    void note_unknown_gap() {
        if (report_.unknown_gaps.empty() || report_.unknown_gaps.back() != report_.output_bytes) {
            report_.unknown_gaps.push_back(report_.output_bytes);
        }
    }

    Input input_;
    Sink& out_;
    uint64_t max_output_;
    uint64_t chunks_to_fill_;
    uint64_t explained_ = 0; // How far the streams so far account for the input.
    ChunkLoader loader_;
    std::vector<uint8_t> zeros_;
    SalvageReport report_;
};

} // namespace

SalvageReport salvage(SeekableSource& in, Sink& out, const Options& options) {
    const std::vector<Find> finds = find_records(in);
    if (finds.empty()) {
        check_framing(in);
    }
    Input input(in);
    Restorer restorer(in, out, options.max_output);
    for (FoundStream& stream : group_into_streams(finds, start_of_zeros(input, in.size()))) {
        restorer.restore(std::move(stream));
    }
    restorer.note_unexplained_before(in.size());

    SalvageReport report = std::move(restorer.report());
    report.intact =
        std::ranges::none_of(finds, [](const Find& f) { return f.kind == Kind::bad_chunk; }) &&
        succeeds([&] { check_framing(in); });
    return report;
}

} // namespace huff
