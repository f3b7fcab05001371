// Salvage ends on any damaged tar. Of one that huff wrote, it invents nothing and keeps what is
// whole.
#include "fuzz/tar_input.hpp"

#include "tar/member_names.hpp"
#include "tar/salvaging/salvaged_tar.hpp"
#include "tar/tar_error.hpp"
#include "tar/writing/tar_writer.hpp"

using namespace huff;
using namespace huff::test;

namespace {

struct Damage {
    std::size_t place = 0; ///< In 65,536ths of the tar.
    std::size_t size = 0;
    bool is_cut_out = false; ///< If not, zeros stand in.
};

std::vector<Damage> take_damage(Choices& choices) {
    std::vector<Damage> all(1 + choices.take(1) % 3);
    for (Damage& damage : all) {
        damage = {choices.take(2), 1 + choices.take(2) % 4096, choices.take(1) >= 192};
    }
    std::ranges::sort(all, {}, &Damage::place);
    return all;
}

/// Damages `bytes`, and describes that as the salvage of a stream would.
SalvageReport apply(const std::vector<Damage>& all, std::string& bytes) {
    SalvageReport report;
    std::size_t first_free = 0;
    for (const Damage& damage : all) {
        const std::size_t start = std::max(first_free, damage.place * bytes.size() >> 16);
        if (start >= bytes.size()) {
            break;
        }
        const std::size_t size = std::min(damage.size, bytes.size() - start);
        bytes.replace(start, size, damage.is_cut_out ? 0 : size, '\0');
        if (damage.is_cut_out) {
            report.unknown_gaps.push_back(start);
        } else {
            report.lost.push_back({start, size});
        }
        first_free = start + (damage.is_cut_out ? 0 : size) + 1;
    }
    report.output_bytes = bytes.size();
    return report;
}

/// Some files hold a tar themselves, whose members must not pass for the archive's.
std::string written_tar(Choices& choices, bool is_inner = false) {
    DataSink sink;
    tar::TarWriter writer(sink, 0);
    TarScript script(choices, "");
    for (int count = 0; count < (is_inner ? 3 : 12) && !choices.rest().empty(); ++count) {
        const std::size_t kind = choices.take(1);
        tar::Member member;
        member.name = (is_inner ? "inner/" : "own/") + tar::storable_name(script.path()) + ".x";
        member.modified = {count, kind % 2 == 0 ? 0 : 5}; // A fraction needs a pax header.
        std::string content;
        if (kind % 8 >= 6) {
            member.type = os::FileType::symlink;
            member.link_target = "to/" + script.path();
        } else {
            member.type = os::FileType::regular;
            content = kind % 8 < 2 && !is_inner ? written_tar(choices, true)
                                                : std::string(8 * choices.take(1), 'c');
            member.size = content.size();
        }
        writer.add(member);
        writer.write(bytes_in(content));
    }
    writer.finish();
    return {reinterpret_cast<const char*>(sink.data.data()), sink.data.size()};
}

std::vector<WholeMember> members_of(SeekableSource& source) {
    std::vector<WholeMember> members;
    tar::TarReader reader(source);
    while (std::optional<WholeMember> member = read_whole_member(reader)) {
        members.push_back(std::move(*member));
    }
    return members;
}

std::vector<WholeMember> salvaged_members(const std::string& remains, const SalvageReport& report) {
    MemorySource source(bytes_in(remains));
    try {
        tar::SalvagedTar salvaged(source, report);
        return members_of(salvaged);
    } catch (const tar::TarError& error) {
        if (error.fault() != tar::Fault::no_member_left) {
            throw;
        }
        return {};
    }
}

void check_own_tar(std::string bytes, const std::vector<Damage>& damage) {
    MemorySource source(bytes_in(bytes));
    const std::vector<WholeMember> originals = members_of(source);
    const std::size_t end_of_members = bytes.size() - tar::end_marker_size;
    const SalvageReport report = apply(damage, bytes);
    const std::vector<WholeMember> kept = salvaged_members(bytes, report);
    const auto is_among = [](const WholeMember& member, const std::vector<WholeMember>& all) {
        return std::ranges::any_of(all,
                                   [&](const auto& other) { return are_alike(member, other); });
    };
    // After a cut, a stored tar may lie just where its stamps fit, which nothing can tell.
    for (const WholeMember& member : kept) {
        expect(is_among(member, originals) ||
                   (!report.unknown_gaps.empty() && member.member.name.starts_with("inner/")),
               "salvage invents no member");
    }
    for (std::size_t index = 0; index < originals.size(); ++index) {
        const std::uint64_t start = originals[index].offset;
        const std::uint64_t end =
            index + 1 < originals.size() ? originals[index + 1].offset : end_of_members;
        const bool is_hit = (!report.unknown_gaps.empty() && report.unknown_gaps.front() < end) ||
                            std::ranges::any_of(report.lost, [&](const Range& lost) {
                                return lost.offset < end && start < lost.offset + lost.length;
                            });
        expect(is_hit || is_among(originals[index], kept), "salvage keeps what is whole");
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Choices choices(data, size);
    const bool is_own = choices.take(1) % 2 == 0;
    const std::vector<Damage> damage = take_damage(choices);
    if (is_own) {
        check_own_tar(written_tar(choices), damage);
        return 0;
    }
    std::string bytes = any_tar(choices);
    const SalvageReport report = apply(damage, bytes);
    try {
        salvaged_members(bytes, report);
    } catch (const tar::TarError& error) {
        expect(error.fault() == tar::Fault::damaged || error.fault() == tar::Fault::no_tar,
               "a tar that was malformed before the damage is called that");
    }
    return 0;
}
