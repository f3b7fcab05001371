#include "tar/salvaging/salvaged_tar.hpp"

#include "tar/member_names.hpp"
#include "tar/tar_error.hpp"

#include <algorithm>
#include <functional>

namespace huff::cli::tar {
namespace {

std::size_t hash_of_time(const RawHeaders& headers) {
    return std::hash<std::string_view>()(
        headers.value_of("mtime").value_or(HeaderBlock(headers.main_header).bytes(field::mtime)));
}

} // namespace

SalvagedTar::SalvagedTar(SeekableSource& remains, const SalvageReport& report)
    : remains_(remains), report_(report) {
    if (!lacks_bytes()) {
        keep(0, remains_.size());
        return;
    }
    classify_members(DamagedTar(remains_, report_));
    if (intact_members_ + damaged_members() == 0) {
        throw TarError(Fault::no_member_left, "damaged, and no member of an archive is left in it");
    }
}

/// Keeps the intact members of the accepted chains, and notes the damaged ones and the gaps.
void SalvagedTar::classify_members(const DamagedTar& tar) {
    std::uint64_t reached = 0; // The members up to here are accounted for.
    std::uint64_t doubtful_members = 0;
    bool has_stamps = false;
    // Reports the member at which the last chain broke off, and the gap from there up to `offset`.
    const auto close_gap = [&](std::uint64_t offset, const std::string& next_name) {
        const bool is_whole = tar.is_intact(reached, offset) &&
                              tar.next_unknown_gap(reached).value_or(unlimited) > offset;
        if (is_whole && tar.skip_zeros(reached) >= offset) {
            return;
        }
        const std::string name =
            tar.next_unknown_gap(reached) == reached ? "" : tar.remains_of_name(reached);
        if (!name.empty() && !is_whole && name != next_name) {
            note_damaged({Loss::Kind::headers, name});
        }
        note_gap(next_name, has_stamps ? 0 : doubtful_members);
        doubtful_members = 0;
    };

    ChainEnding last_ending = ChainEnding::loss;
    const std::vector<MemberChain> chains = find_member_chains(tar);
    for (auto chain = chains.begin(); chain != chains.end(); ++chain) {
        const auto next = std::next(chain);
        // A member whose first header is lost has no stamp, so its chain is not accepted. If it
        // leads straight to the archive's next member or end, it is still reported by name.
        const bool is_remnant =
            chain->members == 1 && chain->may_start_in_member &&
            (chain->ending == ChainEnding::end_of_data ||
             (next != chains.end() && next->is_accepted && next->start == chain->end));
        if (!chain->is_accepted && !is_remnant) {
            doubtful_members += chain->members;
            continue;
        }
        has_stamps |= chain->origin.has_value();
        close_gap(chain->start, tar.remains_of_name(chain->start));
        classify_chain(tar, *chain);
        reached = chain->end;
        last_ending = chain->ending;
    }
    if (last_ending != ChainEnding::end_of_data) {
        close_gap(tar.size(), "");
    }
}

void SalvagedTar::classify_chain(const DamagedTar& tar, const MemberChain& chain) {
    for (std::uint64_t offset = chain.start; offset <= chain.last_member;) {
        const std::optional<MemberPlace> member = tar.member_at(offset);
        if (!member) {
            return;
        }
        const RawHeaders headers(member->headers);
        const std::string name = headers.name();
        if (!member->has_intact_headers || (offset == chain.start && chain.may_start_in_member)) {
            note_damaged({Loss::Kind::headers, name});
        } else if (!tar.is_intact(member->content_start, member->content_end) ||
                   (member->content_end > member->content_start &&
                    tar.next_unknown_gap(member->content_start) == member->content_start)) {
            note_damaged({Loss::Kind::content, name});
        } else if (headers.is_hard_link() && !has_intact_target(headers)) {
            note_damaged({Loss::Kind::link_target, name, headers.link_target()});
        } else {
            keep(member->start, member->end());
            files_.insert(normalized_name(name)).first = {true, gaps_, hash_of_time(headers)};
            last_name_ = name;
            ++intact_members_;
        }
        offset = member->end();
    }
}

bool SalvagedTar::has_intact_target(const RawHeaders& link) {
    // In an archive that was appended to, a gap may hide a newer file of the target's name. A link
    // has the time of its file, so across a gap the target is trusted only if the times agree.
    const IntactFile* const target = files_.find(normalized_name(link.link_target()));
    return target != nullptr && target->is_current &&
           (target->gaps_before == gaps_ || target->time_hash == hash_of_time(link));
}

void SalvagedTar::keep(std::uint64_t start, std::uint64_t end) {
    if (kept_.empty() || start != kept_until_) {
        kept_.push_back({start, kept_.empty() ? 0 : kept_.back().end});
    }
    kept_.back().end += end - start;
    kept_until_ = end;
}

void SalvagedTar::note_damaged(const Loss& loss) {
    losses_.push_back(loss);
    files_.insert(normalized_name(loss.member)).first.is_current = false;
    last_name_ = loss.member;
}

void SalvagedTar::note_gap(const std::string& next_name, std::uint64_t doubtful_members) {
    losses_.push_back({Loss::Kind::gap, last_name_, next_name, doubtful_members});
    ++gaps_;
}

std::uint64_t SalvagedTar::size() {
    return (kept_.empty() ? 0 : kept_.back().end) + (lacks_bytes() ? end_marker_size : 0);
}

std::size_t SalvagedTar::read_at(std::uint64_t offset, std::span<std::byte> buffer) {
    const auto stretch = std::partition_point(
        kept_.begin(), kept_.end(), [&](const KeptStretch& kept) { return kept.end <= offset; });
    const std::uint64_t end = stretch == kept_.end() ? std::max(size(), offset) : stretch->end;
    buffer = buffer.first(
        static_cast<std::size_t>(std::min<std::uint64_t>(buffer.size(), end - offset)));
    if (stretch != kept_.end()) {
        const std::uint64_t start = stretch == kept_.begin() ? 0 : std::prev(stretch)->end;
        if (const std::size_t count = remains_.read_at(stretch->start + offset - start, buffer)) {
            return count;
        }
    }
    // This is the end marker, or the padding of a last member that was cut off after its content.
    std::fill(buffer.begin(), buffer.end(), std::byte{0});
    return buffer.size();
}

} // namespace huff::cli::tar
