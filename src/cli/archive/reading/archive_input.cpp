#include "archive/reading/archive_input.hpp"

#include "failure.hpp"
#include "names.hpp"
#include "text/counts.hpp"
#include "text/escape.hpp"
#include "ui/messages.hpp"

#include <huff/huff.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace huff::cli::tar {
namespace {

bool is_named_as_foreign_tar(std::string_view name) {
    constexpr std::array endings{".tgz", ".taz", ".tbz", ".tbz2", ".tlz", ".txz", ".tzst"};
    const bool is_tar_dot_something = name.substr(0, name.rfind('.')).ends_with(".tar");
    return (is_tar_dot_something && !name.ends_with(suffix)) ||
           std::any_of(endings.begin(), endings.end(),
                       [&](const char* ending) { return name.ends_with(ending); });
}

} // namespace

ArchiveInput::ArchiveInput(InputFile& file, Access access, unsigned threads) : file_(file) {
    file.refuse_terminal();
    if (access == Access::salvage) {
        members_.emplace(salvaged_.emplace(file).tar());
    } else if (access == Access::parts && open_index()) {
        members_.emplace(*indexed_);
    } else {
        decoder_.emplace(file, Options{.threads = threads, .window_limit = max_window});
        members_.emplace(*decoder_);
    }
}

std::optional<Member> ArchiveInput::first_member() {
    try {
        return next_member();
    } catch (const Error& error) {
        if (error.code() != ErrorCode::not_huff || !is_named_as_foreign_tar(file_.name())) {
            throw;
        }
        // The library's advice, such as gzip -d, would only get as far as the tar.
        const std::string_view cause = error.what();
        throw Failure(file_.name(),
                      fmt::format("{}; 'tar -xf {}' extracts it, and 'tar -tf' lists it",
                                  cause.substr(0, cause.find(';')), printable(file_.name())));
    }
}

std::optional<Member> ArchiveInput::next_member() {
    std::optional<Member> member = members_->next_member();
    if (!member && members_->trailing_bytes() > 0) {
        print_warning(file_.name(),
                      fmt::format("ignored {} after the end of the tar; 'huff d' keeps them",
                                  format_count(members_->trailing_bytes(), "byte")));
    }
    return member;
}

std::optional<Failure> ArchiveInput::try_member(const std::function<void()>& work) {
    try {
        work();
        return std::nullopt;
    } catch (const Failure& failure) {
        if (members_->has_failed()) {
            throw;
        }
        return failure;
    } catch (const TarError& error) {
        if (members_->has_failed()) {
            throw;
        }
        return Failure(file_.name(), error); // It comes from a reader of reread_from().
    }
}

std::unique_ptr<TarReader> ArchiveInput::reread_from(std::uint64_t offset) {
    if (salvaged_) {
        return std::make_unique<TarReader>(salvaged_->tar(), *members_, offset);
    }
    return open_index() ? std::make_unique<TarReader>(*indexed_, *members_, offset) : nullptr;
}

std::vector<Failure> ArchiveInput::damage(Selection& selection) const {
    return salvaged_ ? salvaged_->damage(selection) : std::vector<Failure>();
}

std::string ArchiveInput::description() const {
    return salvaged_ && salvaged_->lacks_bytes() ? "what is left of " + file_.name() : file_.name();
}

bool ArchiveInput::open_index() {
    if (indexed_ || !file_.is_seekable()) {
        return indexed_.has_value();
    }
    try {
        indexed_.emplace(file_);
        return true;
    } catch (const Error&) {
        // Reading in order meets the same fault, but only after the members that are still good.
        return false;
    }
}

} // namespace huff::cli::tar
