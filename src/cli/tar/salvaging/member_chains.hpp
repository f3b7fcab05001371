// Finding the members of a damaged tar, and telling them from those of a tar stored inside it.
//
// Each member's size leads to the next one, so members form a chain that breaks where a header is
// lost. The next header after the break may start a new chain of the archive's members. But it may
// also lie in the content of the lost member, if that is a tar itself. The stamps that huff writes
// (see header_block.hpp) tell the two cases apart. For a tar without stamps, huff has to guess from
// how each chain ends and from its members' names.
#pragma once

#include "tar/salvaging/damaged_tar.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace huff::cli::tar {

/// What lies where a chain's next member should start.
enum class ChainEnding {
    loss,        ///< Lost bytes, or the end of what is left.
    end_of_data, ///< An end marker, and then nothing.
    padding,     ///< An end marker, and then only more zeros.
    other,       ///< An end marker with more after it, or anything else that is no next member.
};

struct MemberChain {
    std::uint64_t start = 0;
    std::uint64_t end = 0; ///< Where the next member should start. It may be past the tar's end.
    std::uint64_t last_member = 0; ///< Where the last member starts.
    std::uint64_t members = 0;
    ChainEnding ending = ChainEnding::other;
    /// Where the chain's tar starts, if its headers have stamps. The number wraps below zero if
    /// earlier bytes are missing, which is harmless as it is only compared for equality.
    std::optional<std::uint64_t> origin{};
    std::string top_folder{}; ///< The folder that holds all its members, or empty.
    /// The first member may have had a pax header or a long name before it, which is lost.
    bool may_start_in_member = false;
    bool is_proven = false;   ///< Its members are certainly the archive's own.
    bool is_accepted = false; ///< It is proven, or nothing suggests that it is in a member.
};

/// The chains in order. Those that are accepted do not overlap.
[[nodiscard]] std::vector<MemberChain> find_member_chains(const DamagedTar& tar);

} // namespace huff::cli::tar
