// A member's header blocks as they are stored.
//
// libarchive parses them too, but alters some fields: it converts names between character sets,
// merges an access control list into the mode, and misreads fractional times before 1970. It also
// drops global pax records, and the long target of a link that has no short one. Those fields are
// therefore taken from here.
#pragma once

#include "os/status.hpp"
#include "tar/header_block.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli::tar {

struct PaxRecord {
    std::string_view key;
    std::string_view value;
};

/// The views point into the bytes that were parsed.
struct RawHeaders {
    /// `bytes` start with a member's first header, or with the end of the tar.
    explicit RawHeaders(std::string_view bytes);

    [[nodiscard]] bool is_hard_link() const;

    /// The value of the member's last record with this key.
    [[nodiscard]] std::optional<std::string_view> value_of(std::string_view key) const;

    /// These two give what the headers that are present say, even if the main one is missing.
    [[nodiscard]] std::string name() const;
    [[nodiscard]] std::string link_target() const;

    /// Nothing if the field is no number.
    [[nodiscard]] std::optional<std::int64_t> mode() const;

    /// Whether the main header has this time.
    [[nodiscard]] bool has_time(std::int64_t seconds) const;

    std::vector<PaxRecord> global_records; ///< For this member and all later ones.
    std::vector<PaxRecord> records;
    std::string_view long_name;        ///< From a GNU extension, or empty.
    std::string_view long_link_target; ///< Likewise.
    bool has_malformed_record = false;
    std::size_t extensions_size = 0; ///< Of all that precedes the main header.
    std::string_view main_header;    ///< Empty if there is none.
};

[[nodiscard]] std::string format_pax_record(PaxRecord record);

/// A whole decimal number, or nothing.
[[nodiscard]] std::optional<std::int64_t> parse_pax_number(std::string_view text);

/// Seconds since 1970 as a decimal fraction, so "-1.25" is 750 ms after second -2.
[[nodiscard]] std::optional<os::Time> parse_pax_time(std::string_view text);
[[nodiscard]] std::string format_pax_time(os::Time time);

} // namespace huff::cli::tar
