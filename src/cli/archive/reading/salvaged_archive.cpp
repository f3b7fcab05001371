#include "archive/reading/salvaged_archive.hpp"

#include "commands/salvage.hpp"
#include "text/counts.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

namespace huff::cli::tar {
namespace {

std::unique_ptr<SalvageReader> remains_of(InputFile& archive) {
    std::unique_ptr<SalvageReader> remains;
    try_salvage(archive, [&] {
        remains = std::make_unique<SalvageReader>(archive, Options{.window_limit = max_window});
    });
    return remains;
}

std::string describe_gap(const Loss& gap) {
    std::string text = "any members";
    text += gap.member.empty() ? "" : " after " + printable(gap.member);
    text += gap.member.empty() || gap.other_member.empty() ? "" : " and";
    text += gap.other_member.empty() ? "" : " before " + printable(gap.other_member);
    text += " are lost";
    if (gap.doubtful_headers > 0) {
        text += fmt::format("; {} there may be of a tar inside a member, which 'huff d --salvage' "
                            "and 'tar -i' can show",
                            format_count(gap.doubtful_headers, "header"));
    }
    return text;
}

std::string describe(const Loss& loss) {
    switch (loss.kind) {
    case Loss::Kind::headers:
        return "damaged, and left out: part of its headers is lost";
    case Loss::Kind::content:
        return "damaged, and left out: part of its content is lost";
    case Loss::Kind::link_target:
        return fmt::format("left out, as it is a hard link to {}, which is damaged or lost",
                           printable(loss.other_member));
    case Loss::Kind::gap:
        break;
    }
    return describe_gap(loss);
}

} // namespace

SalvagedArchive::SalvagedArchive(InputFile& archive)
    : name_(archive.name()), remains_(remains_of(archive)), tar_(*remains_, remains_->report()) {}

std::vector<Failure> SalvagedArchive::damage(Selection& selection) const {
    std::vector<Failure> failures;
    for (const Loss& loss : tar_.losses()) {
        if (loss.kind == Loss::Kind::gap || loss.member.empty()) {
            failures.emplace_back(name_, describe(loss));
        } else if (selection.would_want(loss.member)) {
            failures.emplace_back(loss.member, describe(loss));
        }
    }
    if (!remains_->report().intact) {
        failures.emplace_back(name_, verdict());
    }
    return failures;
}

std::string SalvagedArchive::verdict() const {
    const std::string& newer_format = remains_->report().newer_format;
    const std::string cause = newer_format.empty() ? "damaged" : newer_format;
    if (tar_.losses().empty()) {
        return cause + ", but every member is intact; archive them again";
    }
    const bool has_gaps = tar_.losses().size() > tar_.damaged_members();
    return fmt::format("{}; {} intact, {} damaged{}", cause,
                       format_count(tar_.intact_members(), "member"), tar_.damaged_members(),
                       has_gaps ? ", and an unknown number lost" : "");
}

} // namespace huff::cli::tar
