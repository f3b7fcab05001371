// The intact members of a damaged archive, presented as a valid tar.
#pragma once

#include "archive/name_table.hpp"
#include "archive/reading/selection.hpp"
#include "archive/salvaging/member_chains.hpp"
#include "failure.hpp"
#include "io/input_file.hpp"

#include <huff/salvage.hpp>

#include <optional>
#include <string>
#include <vector>

namespace huff::cli::tar {

/// All headers are read before the first member is given, because whether a header is a member's
/// can depend on what lies far after it.
class SalvagedTar final : public SeekableSource {
public:
    /// Throws if nothing can be salvaged.
    explicit SalvagedTar(InputFile& archive);

    std::uint64_t size() override;
    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override;

    [[nodiscard]] bool lacks_bytes() const {
        return !report().lost.empty() || !report().unknown_gaps.empty();
    }

    /// A Failure for each damaged member that `selection` wants, one for each stretch of members
    /// that are lost, and a last one that sums up. None if the archive is intact.
    [[nodiscard]] std::vector<Failure> damage(Selection& selection) const;

private:
    /// Intact members that follow one another.
    struct KeptStretch {
        std::uint64_t start = 0; ///< In the damaged tar.
        std::uint64_t end = 0;   ///< In the tar that this object presents.
    };

    struct Loss {
        std::string member; ///< Empty for a stretch whose members are unknown.
        std::string cause;
    };

    /// What has_intact_target() needs to know of a hard link's target.
    struct IntactFile {
        bool is_current = false; ///< No damaged member has taken its name since.
        std::size_t gaps_before = 0;
        std::size_t time_hash = 0;
    };

    [[nodiscard]] const SalvageReport& report() const { return remains_->report(); }
    void classify_members(const DamagedTar& tar);
    void classify_chain(const DamagedTar& tar, const MemberChain& chain);
    [[nodiscard]] bool has_intact_target(const RawHeaders& link);
    void keep(std::uint64_t start, std::uint64_t end);
    void note_damaged(const std::string& name, std::string cause);
    void note_gap(const std::string& next_name, std::uint64_t doubtful_members);

    std::string archive_name_;
    std::optional<SalvageReader> remains_;
    std::vector<KeptStretch> kept_;
    std::vector<Loss> losses_;
    NameTable<IntactFile> files_;
    std::string last_name_;
    std::uint64_t kept_until_ = 0; ///< In the damaged tar.
    std::uint64_t intact_members_ = 0;
    std::uint64_t damaged_members_ = 0;
    std::size_t gaps_ = 0;
};

} // namespace huff::cli::tar
