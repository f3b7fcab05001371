#include "tar/reading/member_content.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace huff::cli::tar {

std::optional<TarReader::Fragment> MemberContent::next() {
    if (std::exchange(is_handed_out_, false)) {
        stored_ = reader_.next_fragment();
    }
    const std::uint64_t hole = (stored_ ? stored_->offset : size_) - position_;
    if (holes_ == Holes::as_zeros && hole > 0) {
        static const std::vector<std::byte> zeros(128 * 1024);
        const auto size = static_cast<std::size_t>(std::min<std::uint64_t>(hole, zeros.size()));
        return TarReader::Fragment{std::exchange(position_, position_ + size),
                                   std::span(zeros).first(size)};
    }
    if (stored_) {
        position_ = stored_->offset + stored_->bytes.size();
        is_handed_out_ = true;
    }
    return stored_;
}

} // namespace huff::cli::tar
