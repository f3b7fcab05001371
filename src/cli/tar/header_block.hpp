// One 512-byte header of a tar, in the layout that POSIX calls ustar.
//
// A header's last 12 bytes belong to no field. In the first header of each member, huff writes a
// stamp there: the header's own offset in the tar. After damage, that tells the archive's members
// from those of a tar that is merely stored in it, whose offsets count from another start.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace huff::cli::tar {

inline constexpr std::size_t block_size = 512;

/// Two blocks of zeros end a tar.
inline constexpr std::uint64_t end_marker_size = 2 * block_size;

[[nodiscard]] constexpr std::uint64_t padded_to_blocks(std::uint64_t size) {
    return (size + block_size - 1) / block_size * block_size;
}

struct HeaderField {
    std::size_t offset;
    std::size_t size;
};

namespace field {
inline constexpr HeaderField name{0, 100};
inline constexpr HeaderField mode{100, 8};
inline constexpr HeaderField size{124, 12};
inline constexpr HeaderField mtime{136, 12};
inline constexpr HeaderField checksum{148, 8};
inline constexpr HeaderField type{156, 1};
inline constexpr HeaderField link_target{157, 100};
inline constexpr HeaderField magic{257, 8};
inline constexpr HeaderField name_prefix{345, 155};
inline constexpr HeaderField stamp{500, 12};
} // namespace field

/// The values of field::type that huff itself looks for.
namespace type_flag {
inline constexpr char hard_link = '1';
inline constexpr char fifo = '6';
inline constexpr char pax = 'x';
inline constexpr char global_pax = 'g';
inline constexpr char solaris_pax = 'X';
inline constexpr char solaris_acl = 'A';
inline constexpr char gnu_long_name = 'L';
inline constexpr char gnu_long_link_target = 'K';
inline constexpr char gnu_sparse_file = 'S';
inline constexpr char gnu_volume_label = 'V';
} // namespace type_flag

/// What the headers of POSIX and of GNU tar have in field::magic.
inline constexpr std::string_view posix_magic{"ustar\00000", field::magic.size};
inline constexpr std::string_view gnu_magic{"ustar  ", field::magic.size};

/// A view of a header.
class HeaderBlock {
public:
    explicit HeaderBlock(std::string_view block) : block_(block) {}

    [[nodiscard]] std::string_view bytes(HeaderField place) const {
        return block_.substr(place.offset, place.size);
    }
    /// The bytes up to the first NUL.
    [[nodiscard]] std::string_view text(HeaderField place) const;
    /// Nothing if the field is no number.
    [[nodiscard]] std::optional<std::int64_t> number(HeaderField place) const;

    /// The name, after its prefix if it has one.
    [[nodiscard]] std::string path() const;
    [[nodiscard]] char type() const { return block_[field::type.offset]; }
    /// Whether it only describes the member after it, as a pax header or a GNU long name does.
    [[nodiscard]] bool is_extension() const;
    [[nodiscard]] bool has_right_checksum() const;
    /// Whether only blanks follow the digits of its mode, its size and its time.
    [[nodiscard]] bool has_sound_numbers() const;
    /// The offset that its stamp gives, if it has one.
    [[nodiscard]] std::optional<std::uint64_t> stamp() const;

private:
    std::string_view block_;
};

/// Fills a field with `text` and then NULs.
void set_field(std::span<char> header, HeaderField place, std::string_view text);

/// Writes the stamp, if there is an offset for one, and then the checksum.
void seal_header(std::span<char> header, std::optional<std::uint64_t> offset);

} // namespace huff::cli::tar
