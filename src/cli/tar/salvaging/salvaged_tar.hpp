// The intact members of a damaged archive, presented as a valid tar.
#pragma once

#include "tar/name_table.hpp"

#include "tar/salvaging/member_chains.hpp"

#include <huff/salvage.hpp>

#include <string>
#include <vector>

namespace huff::cli::tar {

/// A member that salvage leaves out, or a gap in which any number of members is lost.
struct Loss {
    enum class Kind { headers, content, link_target, gap };

    Kind kind = Kind::gap;
    /// For a gap, the member before it. It is empty if there is none.
    std::string member;
    /// The target of a hard link, or the member after a gap if there is one.
    std::string other_member{};
    /// In a gap, the headers that are left out since they may belong to a tar inside a member.
    std::uint64_t doubtful_headers = 0;
};

/// All headers are read before the first member is given, because whether a header is a member's
/// can depend on what lies far after it.
class SalvagedTar final : public SeekableSource {
public:
    /// `remains` is what salvage gives, with zeros for what is lost. Both arguments must outlive
    /// this object. Throws a TarError if no member is left.
    SalvagedTar(SeekableSource& remains, const SalvageReport& report);

    std::uint64_t size() override;
    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override;

    [[nodiscard]] bool lacks_bytes() const {
        return !report_.lost.empty() || !report_.unknown_gaps.empty();
    }

    /// In the order of the tar.
    [[nodiscard]] const std::vector<Loss>& losses() const { return losses_; }
    [[nodiscard]] std::uint64_t intact_members() const { return intact_members_; }
    [[nodiscard]] std::uint64_t damaged_members() const { return losses_.size() - gaps_; }

private:
    /// Intact members that follow one another.
    struct KeptStretch {
        std::uint64_t start = 0; ///< In the damaged tar.
        std::uint64_t end = 0;   ///< In the tar that this object presents.
    };

    /// What has_intact_target() needs to know of a hard link's target.
    struct IntactFile {
        bool is_current = false; ///< No damaged member has taken its name since.
        std::size_t gaps_before = 0;
        std::size_t time_hash = 0;
    };

    void classify_members(const DamagedTar& tar);
    void classify_chain(const DamagedTar& tar, const MemberChain& chain);
    [[nodiscard]] bool has_intact_target(const RawHeaders& link);
    void keep(std::uint64_t start, std::uint64_t end);
    void note_damaged(const Loss& loss);
    void note_gap(const std::string& next_name, std::uint64_t doubtful_members);

    SeekableSource& remains_;
    const SalvageReport& report_;
    std::vector<KeptStretch> kept_;
    std::vector<Loss> losses_;
    NameTable<IntactFile> files_;
    std::string last_name_;
    std::uint64_t kept_until_ = 0; ///< In the damaged tar.
    std::uint64_t intact_members_ = 0;
    std::size_t gaps_ = 0;
};

} // namespace huff::cli::tar
