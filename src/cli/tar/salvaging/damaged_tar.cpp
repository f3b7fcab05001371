#include "tar/salvaging/damaged_tar.hpp"

#include <algorithm>

namespace huff::cli::tar {
namespace {

/// libarchive refuses a larger pax header or long name.
constexpr std::int64_t largest_extension = 1 << 20;
/// No tar puts more extensions than this before one member.
constexpr int most_extensions = 8;

/// In GNU's own format, the map of a sparse file goes on in more blocks while these bytes are set.
constexpr std::size_t map_goes_on_after_header = 482;
constexpr std::size_t map_goes_on_after_block = 504;

/// Links, devices, folders and FIFOs, whose flags form one range, have no content, whatever their
/// size field says.
bool has_content(const HeaderBlock& header) {
    return header.type() < type_flag::hard_link || header.type() > type_flag::fifo;
}

} // namespace

bool DamagedTar::is_intact(std::uint64_t start, std::uint64_t end) const {
    const auto loss =
        std::partition_point(report_.lost.begin(), report_.lost.end(),
                             [&](const Range& lost) { return lost.offset + lost.length <= start; });
    return end <= size() && next_unknown_gap(start + 1).value_or(end) >= end &&
           (start == end || loss == report_.lost.end() || loss->offset >= end);
}

std::optional<std::uint64_t> DamagedTar::next_unknown_gap(std::uint64_t start) const {
    const auto& gaps = report_.unknown_gaps;
    const auto gap = std::lower_bound(gaps.begin(), gaps.end(), start);
    return gap == gaps.end() ? std::nullopt : std::optional(*gap);
}

std::string DamagedTar::read(std::uint64_t offset, std::size_t size) const {
    std::string bytes(size, '\0');
    for (auto room = std::as_writable_bytes(std::span(bytes)); !room.empty();) {
        const std::size_t count = tar_.read_at(offset, room);
        if (count == 0) {
            break;
        }
        offset += count;
        room = room.subspan(count);
    }
    return bytes;
}

std::uint64_t DamagedTar::skip_zeros(std::uint64_t offset) const {
    constexpr std::size_t step = 16 * block_size;
    for (; offset < size(); offset += step) {
        if (const std::size_t at = read(offset, step).find_first_not_of('\0'); at < step) {
            return offset + at / block_size * block_size;
        }
    }
    return size();
}

std::optional<std::string> DamagedTar::header_at(std::uint64_t offset) const {
    // The checksum is the sum of the bytes. If it is right although zeros stand in for lost bytes,
    // then those bytes were zeros, as most of a header is. So only the checksum must be intact.
    const std::uint64_t checksum = offset + field::checksum.offset;
    if (offset + block_size > size() || !is_intact(checksum, checksum + field::checksum.size)) {
        return std::nullopt;
    }
    std::string block = read(offset, block_size);
    // A plain sum is easily right by chance, even for a header that is out of step by a few bytes.
    const HeaderBlock header(block);
    return header.has_right_checksum() && header.has_sound_numbers()
               ? std::optional(std::move(block))
               : std::nullopt;
}

/// Reads on from `member.content_start`, and returns whether it came to the main header.
bool DamagedTar::read_headers(MemberPlace& member) const {
    for (int count = 0; count <= most_extensions; ++count) {
        const std::optional<std::string> block = header_at(member.content_start);
        if (!block) {
            return false;
        }
        const HeaderBlock header(*block);
        member.headers += *block;
        member.content_start += block_size;
        if (!header.is_extension()) {
            return true;
        }
        const std::int64_t claimed = header.number(field::size).value_or(0);
        if (claimed < 0 || claimed > largest_extension) {
            return false;
        }
        const auto body_size = static_cast<std::uint64_t>(claimed);
        member.has_intact_headers &=
            is_intact(member.content_start, member.content_start + body_size);
        member.headers += read(member.content_start, padded_to_blocks(body_size));
        member.content_start += padded_to_blocks(body_size);
    }
    return false;
}

std::optional<MemberPlace> DamagedTar::member_at(std::uint64_t offset) const {
    MemberPlace member{.headers = {}, .start = offset, .content_start = offset};
    if (!read_headers(member) ||
        next_unknown_gap(offset + 1).value_or(member.content_start) < member.content_start) {
        return std::nullopt;
    }
    const RawHeaders headers(member.headers);
    const HeaderBlock main(headers.main_header);
    bool map_goes_on = main.type() == type_flag::gnu_sparse_file &&
                       headers.main_header[map_goes_on_after_header] != '\0';
    for (; map_goes_on; member.content_start += block_size) {
        if (!is_intact(member.content_start, member.content_start + block_size)) {
            return std::nullopt;
        }
        map_goes_on = read(member.content_start, block_size)[map_goes_on_after_block] != '\0';
    }

    const std::optional<std::string_view> size_record = headers.value_of("size");
    const std::int64_t content_size = !has_content(main) ? 0
                                      : size_record ? parse_pax_number(*size_record).value_or(-1)
                                                    : main.number(field::size).value_or(0);
    // A member of 8 GiB or more has its size in a pax record, and may have 0 in its size field. So
    // a size of 0 cannot be trusted if a part of the records is lost.
    const bool may_lack_size = !member.has_intact_headers && has_content(main) && content_size == 0;
    if (content_size < 0 || may_lack_size) {
        return std::nullopt;
    }
    member.content_end = member.content_start + static_cast<std::uint64_t>(content_size);
    return member;
}

std::string DamagedTar::remains_of_name(std::uint64_t offset) const {
    MemberPlace member{.headers = {}, .start = offset, .content_start = offset};
    read_headers(member);
    if (std::string name = RawHeaders(member.headers).name(); !name.empty()) {
        return name;
    }
    // The header that is broken, or else the pax header before it, may still show the name.
    for (const std::uint64_t start : {member.content_start, offset}) {
        const std::string block = read(start, block_size);
        std::string name = HeaderBlock(block).path();
        const bool is_no_header = is_intact(start, start + block_size) && !header_at(start);
        if (is_no_header || name.empty() || name == "PaxHeader" || name.ends_with("@LongLink") ||
            !is_intact(start, start + HeaderBlock(block).text(field::name).size() + 1)) {
            continue;
        }
        // A pax header has its member's name, with a folder such as "PaxHeaders.1" put in.
        if (const std::size_t folder = name.rfind("PaxHeader"); folder != std::string::npos) {
            name.erase(folder, name.find('/', folder) + 1 - folder);
        }
        return name;
    }
    return {};
}

} // namespace huff::cli::tar
