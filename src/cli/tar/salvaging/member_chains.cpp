#include "tar/salvaging/member_chains.hpp"

#include <algorithm>
#include <set>

namespace huff::cli::tar {
namespace {

/// By default, GNU tar and bsdtar pad an archive with zeros to a multiple of this.
constexpr std::uint64_t usual_padding_unit = 20 * block_size;

std::optional<std::uint64_t> origin_by_stamp(std::string_view header, std::uint64_t offset) {
    const std::optional<std::uint64_t> stamp = HeaderBlock(header).stamp();
    return stamp ? std::optional(offset - *stamp) : std::nullopt;
}

/// "a/" for "a/b/c", and empty for a name without a folder.
std::string top_folder_of(const std::string& name) {
    return name.substr(0, name.find('/') + 1);
}

/// Whether the block has a line that starts as a pax record does, with a length and a key.
bool has_pax_record(std::string_view block) {
    for (std::string_view rest = block; !rest.empty();) {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        const std::size_t space = line.find(' ');
        const std::size_t equals = line.find('=');
        if (equals < line.find(' ', space + 1) && parse_pax_number(line.substr(0, space))) {
            return true;
        }
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    }
    return false;
}

class ChainFinder {
public:
    explicit ChainFinder(const DamagedTar& tar) : tar_(tar) {}

    std::vector<MemberChain> find() {
        std::vector<MemberChain> chains;
        bool is_at_member = tar_.next_unknown_gap(0) != 0;
        for (std::uint64_t offset = 0; offset < tar_.size();) {
            if (!tar_.member_at(offset)) {
                is_at_member = false;
                offset = tar_.skip_zeros(offset + block_size);
                continue;
            }
            MemberChain& chain = chains.emplace_back(follow(offset, is_at_member));
            offset = resume_after(chain);
            // If a proven chain has an intact end marker, what follows is a joined archive.
            const std::uint64_t next = tar_.skip_zeros(offset);
            is_at_member = chain.is_proven && chain.ending == ChainEnding::other &&
                           next >= offset + end_marker_size && tar_.is_intact(offset, next + 1);
            offset = next;
        }
        judge(chains);
        return chains;
    }

private:
    /// `is_at_member` says that a member of the archive is known to start at `offset`.
    MemberChain follow(std::uint64_t offset, bool is_at_member) {
        MemberChain chain{.start = offset, .end = offset};
        while (const std::optional<MemberPlace> member = tar_.member_at(chain.end)) {
            const RawHeaders headers(member->headers);
            const std::optional<std::uint64_t> origin = origin_by_stamp(member->headers, chain.end);
            if (chain.members == 0) {
                chain.origin = origin;
                chain.top_folder = top_folder_of(headers.name());
                chain.is_proven = is_at_member || is_own(origin);
                chain.may_start_in_member =
                    !is_at_member && !origin && may_lack_extension(headers, offset);
            } else if (!chain.is_proven && origin != chain.origin) {
                return chain; // This member belongs to another tar than those before it.
            } else if (!headers.name().starts_with(chain.top_folder)) {
                chain.top_folder.clear();
            }
            if (chain.is_proven && origin) {
                own_origins_.insert(*origin);
            }
            ++chain.members;
            chain.last_member = member->start;
            chain.end = member->end();
            if (const auto gap = tar_.next_unknown_gap(member->start + 1);
                gap && *gap <= chain.end) {
                chain.end = *gap;
                chain.ending = ChainEnding::loss;
                return chain;
            }
        }
        chain.ending = ending_at(chain.end);
        return chain;
    }

    [[nodiscard]] ChainEnding ending_at(std::uint64_t offset) const {
        const bool has_known_end = !tar_.next_unknown_gap(offset);
        if (has_known_end && offset + end_marker_size > tar_.size()) {
            // The last size leaves no room for an end marker, so it is not one of this archive's.
            return ChainEnding::other;
        }
        if (has_known_end && offset + end_marker_size == tar_.size() &&
            tar_.skip_zeros(offset) == tar_.size()) {
            return ChainEnding::end_of_data;
        }
        if (!tar_.is_intact(offset, offset + block_size) || tar_.header_at(offset)) {
            return ChainEnding::loss;
        }
        return has_known_end && tar_.skip_zeros(offset) == tar_.size() ? ChainEnding::padding
                                                                       : ChainEnding::other;
    }

    /// Where to look for the next chain. A tar that was cut short before it was stored claims more
    /// than it has, so the last size in a chain that is not proven may lead past real members.
    std::uint64_t resume_after(MemberChain& chain) const {
        const std::optional<MemberPlace> last = tar_.member_at(chain.last_member);
        if (chain.is_proven || !last || chain.ending == ChainEnding::end_of_data) {
            return chain.end;
        }
        if (chain.ending == ChainEnding::other && !has_end_marker_at(chain.end)) {
            return last->content_start;
        }
        for (std::uint64_t offset = last->content_start; offset < chain.end; offset += block_size) {
            const std::optional<std::string> header = tar_.header_at(offset);
            if (header && is_own(origin_by_stamp(*header, offset))) {
                chain.ending = ChainEnding::other;
                return offset;
            }
        }
        return chain.end;
    }

    /// Whether an end marker lies at `offset`, so that the size before it was true.
    [[nodiscard]] bool has_end_marker_at(std::uint64_t offset) const {
        return tar_.is_intact(offset, offset + end_marker_size) &&
               tar_.skip_zeros(offset) >= offset + end_marker_size;
    }

    /// Whether a pax header or a long name may have preceded `offset`, and is lost. The name and
    /// the other fields that are left could then be wrong.
    [[nodiscard]] bool may_lack_extension(const RawHeaders& headers, std::uint64_t offset) const {
        const HeaderBlock main(headers.main_header);
        if (main.bytes(field::magic) == gnu_magic) {
            // In GNU's own format, a long name is cut so that it fills the field in the header.
            const auto is_full = [&](HeaderField place) {
                return main.text(place).size() == place.size;
            };
            return (is_full(field::name) && headers.long_name.empty()) ||
                   (is_full(field::link_target) && headers.long_link_target.empty());
        }
        return headers.extensions_size == 0 &&
               (offset == 0 || tar_.next_unknown_gap(offset) == offset ||
                !tar_.is_intact(offset - block_size, offset) ||
                has_pax_record(tar_.read(offset - block_size, block_size)));
    }

    [[nodiscard]] bool is_own(std::optional<std::uint64_t> origin) const {
        return origin && own_origins_.contains(*origin);
    }

    /// Decides which chains are accepted, now that all are known.
    void judge(std::vector<MemberChain>& chains) {
        // A chain whose end marker ends the data is the archive's own. A tar inside a member would
        // have the archive's end marker after its own.
        for (MemberChain& chain : chains) {
            if (chain.origin && chain.ending == ChainEnding::end_of_data) {
                own_origins_.insert(*chain.origin);
            }
        }
        const bool has_stamps =
            std::any_of(chains.begin(), chains.end(),
                        [&](const MemberChain& chain) { return is_own(chain.origin); });
        std::set<std::string> top_folders;
        for (MemberChain& chain : chains) {
            chain.is_proven |=
                has_stamps ? is_own(chain.origin) : chain.ending == ChainEnding::end_of_data;
            chain.is_accepted = chain.is_proven;
            if (chain.is_proven) {
                top_folders.insert(chain.top_folder);
            }
        }
        // Where huff has stamped its members, a header without the right stamp is none of them.
        if (!has_stamps) {
            judge_without_stamps(chains, top_folders.size() == 1 ? *top_folders.begin() : "");
        }
    }

    /// The tars of other programs and of huff 1.0 and 2.0 have no stamps. A chain in them is
    /// accepted if it starts in `top_folder`, which holds all proven members or is empty, and ends
    /// as the archive's own could. That depends on the next chain, so this goes backwards.
    void judge_without_stamps(std::vector<MemberChain>& chains,
                              const std::string& top_folder) const {
        const MemberChain* next = nullptr;
        std::uint64_t next_accepted = unlimited;
        for (auto chain = chains.rbegin(); chain != chains.rend(); next = &*chain++) {
            const bool is_candidate = !chain->origin && chain->end <= next_accepted &&
                                      first_name(*chain).starts_with(top_folder);
            chain->is_accepted |= is_candidate && ends_like_archive(*chain, next);
            next_accepted = chain->is_accepted ? chain->start : next_accepted;
        }
    }

    /// Whether the chain ends as the archive's own members could. `next` is the chain after it.
    [[nodiscard]] bool ends_like_archive(const MemberChain& chain, const MemberChain* next) const {
        if (chain.ending == ChainEnding::padding) {
            return tar_.size() % usual_padding_unit == 0 &&
                   tar_.size() - chain.end < end_marker_size + usual_padding_unit;
        }
        // If the next chain was rejected and has the same top folder, both may be parts of one
        // stored tar.
        return chain.ending == ChainEnding::loss &&
               (next == nullptr || next->is_accepted ||
                top_folder_of(first_name(*next)) != top_folder_of(first_name(chain)));
    }

    [[nodiscard]] std::string first_name(const MemberChain& chain) const {
        return tar_.remains_of_name(chain.start);
    }

    const DamagedTar& tar_;
    /// The values of MemberChain::origin that belong to the archive, or to one joined to it.
    std::set<std::uint64_t> own_origins_{0};
};

} // namespace

std::vector<MemberChain> find_member_chains(const DamagedTar& tar) {
    return ChainFinder(tar).find();
}

} // namespace huff::cli::tar
