// A file's extended attributes, among which Linux also keeps its access control lists.
//
// On other systems every call fails with ENOTSUP, as on a file system that has none.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli {

inline constexpr const char* access_acl_xattr = "system.posix_acl_access";
inline constexpr const char* default_acl_xattr = "system.posix_acl_default";

/// A call that fails returns nothing or -1, and errno says why.
class FileXattrs {
public:
    explicit FileXattrs(int descriptor) : descriptor_(descriptor) {}
    /// For a file that cannot be opened, such as a symlink or a device. `leaf` starts at the open
    /// folder `folder`.
    FileXattrs(int folder, const std::string& leaf, bool follows_symlink);

    [[nodiscard]] std::optional<std::vector<std::string>> names() const;
    [[nodiscard]] std::optional<std::string> get(const char* name) const;
    [[nodiscard]] int set(const char* name, std::string_view value) const;

    /// Also succeeds if the file has no such attribute.
    [[nodiscard]] int remove(const char* name) const;

private:
    int descriptor_ = -1;
    std::string path_; ///< Used if there is no descriptor.
    bool follows_symlink_ = false;
};

/// Whether the errno value only says that the attribute, or support for any, is absent.
[[nodiscard]] bool is_absent_xattr(int error);

} // namespace huff::cli
