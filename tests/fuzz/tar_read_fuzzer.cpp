// Any bytes give members or a TarError, and the same ones however they are read.
#include "fuzz/tar_input.hpp"

#include "tar/tar_error.hpp"

using namespace huff;
using namespace huff::test;

namespace {

/// Gives a few bytes at a time, as a pipe may.
class Trickle final : public Source {
public:
    Trickle(const std::string& bytes, std::size_t step) : source_(bytes_in(bytes)), step_(step) {}

    std::size_t read(std::span<std::byte> buffer) override {
        return source_.read(buffer.first(std::min(buffer.size(), step_)));
    }

private:
    MemorySource source_;
    std::size_t step_;
};

struct Reading {
    std::vector<WholeMember> members;
    bool has_failed = false;
};

Reading read_all(tar::TarReader& reader) {
    Reading reading;
    try {
        while (std::optional<WholeMember> member = read_whole_member(reader)) {
            expect(tar::mode_text(member->member).size() == 10, "any mode can be shown");
            reading.members.push_back(std::move(*member));
        }
    } catch (const tar::TarError&) {
        expect(reader.has_failed(), "a reader knows that it has failed");
        reading.has_failed = true;
    }
    return reading;
}

/// As `huff l` does, this passes over all content.
void check_listing(SeekableSource& source, const Reading& whole) {
    tar::TarReader reader(source);
    for (const WholeMember& expected : whole.members) {
        const std::optional<tar::Member> member = reader.next_member();
        expect(member && member->name == expected.member.name &&
                   reader.member_offset() == expected.offset,
               "a listing shows the members that are extracted");
    }
    expect(whole.has_failed || !reader.next_member(), "a listing shows no others");
}

/// Extraction goes back for a file whose first name was not wanted.
void check_rereading(SeekableSource& source, const tar::TarReader& earlier,
                     const WholeMember& member) {
    tar::TarReader reader(source, earlier, member.offset);
    try {
        const std::optional<WholeMember> again = read_whole_member(reader);
        expect(again && are_alike(*again, member), "a member reads the same from its offset");
    } catch (const tar::TarError& error) {
        // libarchive is stricter with the first header that it sees, so an odd one may be refused.
        expect(error.fault() == tar::Fault::damaged, "a member that is refused is called damaged");
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Choices choices(data, size);
    const std::size_t step = 64 + 5 * choices.take(1);
    const std::string bytes = any_tar(choices);

    MemorySource memory(bytes_in(bytes));
    SeekableSource& file = memory;
    tar::TarReader from_file(file);
    const Reading whole = read_all(from_file);

    Trickle pipe(bytes, step);
    tar::TarReader from_pipe(pipe);
    const Reading piped = read_all(from_pipe);
    expect(piped.has_failed == whole.has_failed &&
               std::ranges::equal(piped.members, whole.members, are_alike),
           "a pipe gives what a file does");

    check_listing(file, whole);
    for (const WholeMember& member : whole.members) {
        check_rereading(file, from_file, member);
    }
    return 0;
}
