// The files in testdata/, against both decoders and every way into the library.
#include "reference/files.hpp"
#include "reference/outcome.hpp"
#include "support/catch.hpp"
#include "support/kernel_scope.hpp"

#include <filesystem>
#include <map>

#define XXH_INLINE_ALL
#include <xxhash.h>

using namespace huff;
using namespace huff::test;

namespace {

/// More than a bad file produces before its fault. Only a huge claim needs the largest chunk.
std::size_t room_for(const std::string& name) {
    return name.starts_with("bad-huge-") ? 16 * mib : 3 * mib;
}

std::vector<std::string> split(const std::string& text, char separator) {
    std::vector<std::string> parts;
    std::istringstream in(text);
    for (std::string part; std::getline(in, part, separator);) {
        parts.push_back(part);
    }
    return parts;
}

/// Cells by their column's heading.
using Cells = std::map<std::string, std::string>;

std::vector<Cells> read_table(const std::string& name) {
    const std::vector<std::string> lines = split(read_file(HUFF_TESTDATA "/" + name), '\n');
    const std::vector<std::string> headings = split(lines.at(0), '\t');
    std::vector<Cells> rows;
    for (const std::string& line : std::span(lines).subspan(1)) {
        CAPTURE(line);
        const std::vector<std::string> cells = split(line, '\t');
        REQUIRE(cells.size() == headings.size());
        Cells& row = rows.emplace_back();
        for (std::size_t i = 0; i < cells.size(); ++i) {
            REQUIRE(!cells[i].empty());
            row[headings[i]] = cells[i];
        }
    }
    return rows;
}

std::string xxh128(const Data& data) {
    XXH128_canonical_t hash;
    XXH128_canonicalFromHash(&hash, XXH3_128bits(data.data(), data.size()));
    return to_hex(to_data(hash.digest));
}

/// Calls `check` with the outcome of each way to decompress, under each kernel set.
template <class Check>
void for_each_way(const Data& file, std::size_t room, Check check) {
    for (const detail::Kernels& set : detail::usable_kernels()) {
        const KernelScope scope(set);
        for (const unsigned threads : {1U, 2U}) {
            CAPTURE(kernel_name(), threads);
            {
                INFO("into a span");
                check(outcome_of([&] { return unpack(file, room, {.threads = threads}); }));
            }
            INFO("into a sink");
            check(outcome_of([&] { return unpack_stream(file, {.threads = threads}); }));
        }
    }
}

void check_random_access(const Data& file, const Data& content) {
    CHECK(decompressed_size(file) == content.size());
    MemorySource in(file);
    Reader reader(in);
    REQUIRE(reader.size() == content.size());
    // The back half first, so that the reader has to seek.
    Data restored(content.size());
    const std::size_t half = content.size() / 2;
    CHECK(reader.read_at(half, std::span(restored).subspan(half)) == content.size() - half);
    CHECK(reader.read_at(0, std::span(restored).first(half)) == half);
    CHECK(same(restored, content));
}

void check_salvaged_whole(const Data& file, const Data& content) {
    MemorySource in(file);
    DataSink out;
    const SalvageReport report = salvage(in, out);
    CHECK(report.intact);
    CHECK(report.lost.empty());
    CHECK(report.unknown_gaps.empty());
    CHECK(same(out.data, content));
}

bool salvage_calls_intact(const Data& file, std::size_t room) {
    MemorySource in(file);
    DataSink out;
    bool intact = false;
    error_of([&] { intact = salvage(in, out, {.max_output = room}).intact; });
    return intact;
}

} // namespace

TEST_CASE("the tables list each golden file once, and no other", "[golden]") {
    std::multiset<std::string> listed;
    for (const std::string kind : {"good", "bad"}) {
        for (const Cells& row : read_table(kind + ".tsv")) {
            CHECK(row.at("name").starts_with(kind + "-"));
            listed.insert(row.at("name"));
        }
    }
    std::multiset<std::string> present;
    for (const auto& entry : std::filesystem::directory_iterator(HUFF_TESTDATA)) {
        if (entry.path().extension() == ".huff") {
            present.insert(entry.path().filename().string());
        }
    }
    std::vector<std::string> unmatched;
    std::ranges::set_symmetric_difference(listed, present, std::back_inserter(unmatched));
    CAPTURE(unmatched);
    CHECK(unmatched.empty());
}

TEST_CASE("good files decode to their content, and use every feature between them", "[golden]") {
    reference::Features used_by_any;
    for (const Cells& row : read_table("good.tsv")) {
        INFO(row.at("name"));
        const Data file = golden_file(row.at("name"));
        reference::Features used;
        const Outcome expected = by_reference(file, used);
        CAPTURE(expected.message);
        REQUIRE(expected.valid());
        CHECK(std::to_string(expected.content.size()) == row.at("size"));
        CHECK(xxh128(expected.content) == row.at("xxh128"));
        for (const std::string& feature : split(row.at("features"), ' ')) {
            CAPTURE(feature);
            CHECK(used.contains(feature));
        }
        used_by_any.merge(used);

        for_each_way(file, expected.content.size(), [&](const Outcome& outcome) {
            CAPTURE(outcome.message);
            CHECK(outcome.valid());
            CHECK(same(outcome.content, expected.content));
        });
        check_random_access(file, expected.content);
        check_salvaged_whole(file, expected.content);
    }
    CHECK(used_by_any == reference::all_features());
}

TEST_CASE("bad files are refused for their own reason", "[golden]") {
    for (const Cells& row : read_table("bad.tsv")) {
        INFO(row.at("name"));
        const Data file = golden_file(row.at("name"));
        CHECK(by_reference(file).verdict == row.at("error"));
        const std::size_t room = room_for(row.at("name"));
        for_each_way(file, room, [&](const Outcome& outcome) {
            CAPTURE(outcome.message);
            CHECK(outcome.verdict == row.at("error"));
            CHECK(outcome.message.find(row.at("message")) != std::string::npos);
        });
        CHECK(!salvage_calls_intact(file, room));
    }
}
