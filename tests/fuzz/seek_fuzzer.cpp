// The readers that start from the end, or search: info, ranges and salvage.
#include "fuzz/support.hpp"

using namespace huff;
using namespace huff::test;

namespace {

/// `whole` is what decompress() gives, or null if it fails.
void check_range(const Data& file, Range range, const Data* whole) {
    MemorySource in(file);
    DataSink by_index;
    DataSink in_order;
    Data by_reader(range.length);
    const std::array errors{
        error_of([&] { decompress_range(in, range, by_index); }),
        error_of([&] { decompress_range_sequential(in, range, in_order); }),
        error_of([&] { by_reader.resize(Reader(in).read_at(range.offset, by_reader)); })};
    if (whole != nullptr && range.offset <= whole->size()) {
        const Data expected = slice(*whole, range.offset, range.length);
        expect(!errors[0] && !errors[1] && !errors[2], "a valid file has readable ranges");
        expect(by_index.data == expected && in_order.data == expected && by_reader == expected,
               "a range is that part of the whole");
    }
}

void check_salvage(const Data& file, const Data* whole) {
    MemorySource in(file);
    DataSink out;
    SalvageReport report;
    if (error_of([&] { report = salvage(in, out, capped); })) {
        expect(whole == nullptr, "a valid file can be salvaged");
        return;
    }
    expect(report.intact == (whole != nullptr), "salvage knows whether the file is valid");
    expect(report.output_bytes == out.data.size(), "salvage counts what it writes");
    expect(whole == nullptr ||
               (out.data == *whole && report.lost.empty() && report.unknown_gaps.empty()),
           "salvage restores a valid file");
    Data on_demand(out.data.size());
    SalvageReader(in, capped).read_at(0, on_demand);
    expect(on_demand == out.data, "salvage gives the same bytes on demand");
    std::uint64_t end = 0;
    for (const Range& lost : report.lost) {
        expect(lost.offset >= end && lost.length > 0, "lost ranges are in order");
        end = lost.offset + lost.length;
        expect(end <= out.data.size() &&
                   slice(out.data, lost.offset, lost.length) == Data(lost.length),
               "lost ranges are zeros");
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const KernelScope scope(without_checksums());
    const Data file = to_data({data, size});
    Data original;
    const auto error = error_of([&] { original = unpack_stream(file, capped); });
    if (error == ErrorCode::output_limit || error == ErrorCode::window_limit) {
        return 0;
    }
    const Data* const whole = error ? nullptr : &original;

    MemorySource in(file);
    Info info;
    const auto info_error = error_of([&] { info = read_info(in); });
    expect(error || (!info_error && info.original_bytes == original.size()), "info tells the size");

    Random random(size);
    check_range(
        file,
        {random.below(std::min<std::size_t>(info.original_bytes, 1 << 30) + 2), random.below(5000)},
        whole);
    check_salvage(file, whole);
    return 0;
}
