// Whatever an archive holds, `huff x` changes nothing outside its target folder.
#include "fuzz/tar_input.hpp"

#include "archive/extracting/extract.hpp"
#include "os/attributes.hpp"

#include <sys/stat.h>

#include <filesystem>
#include <fstream>
#include <map>

using namespace huff;
using namespace huff::test;

namespace {

namespace fs = std::filesystem;

/// A folder that is made once, and holds the target, the archive and bait for an escape.
class Scratch {
public:
    Scratch() {
        expect(::mkdtemp(root_.data()) != nullptr, "a scratch folder can be made");
        // It lies deeper than one name can climb.
        fs::create_directories(home() / "outside");
        fs::create_directories(home() / "work");
        for (const char* const name : {"secret", "a", "outside/secret", "work/secret"}) {
            std::ofstream(home() / name) << "secret";
        }
    }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() { remove_tree(root_); }

    [[nodiscard]] fs::path home() const { return fs::path(root_) / "1/2/3/4"; }
    [[nodiscard]] fs::path target() const { return home() / "target"; }
    [[nodiscard]] fs::path archive() const { return fs::path(root_) / "t.huff"; }

    /// The target starts empty, or with links that the user has made to what is outside.
    void reset_target(std::size_t links) const {
        remove_tree(target());
        fs::create_directory(target());
        if (links % 2 == 1) {
            fs::create_directory_symlink("../outside", target() / "outside");
            fs::create_symlink(home() / "secret", target() / "secret");
        }
        if (links / 2 % 2 == 1) {
            fs::create_hard_link(shared_file(), target() / "b");
        }
    }

    /// All that can be known of each file outside the target.
    [[nodiscard]] std::map<fs::path, std::string> surroundings() const {
        std::map<fs::path, std::string> files{{root_, describe(root_)}};
        for (fs::recursive_directory_iterator entry(root_), end; entry != end; ++entry) {
            if (entry->path() == target()) {
                entry.disable_recursion_pending();
            } else {
                files[entry->path()] = describe(entry->path());
            }
        }
        return files;
    }

private:
    [[nodiscard]] fs::path shared_file() const { return home() / "work/secret"; }

    [[nodiscard]] std::string describe(const fs::path& path) const {
        struct stat status {};
        expect(::lstat(path.c_str(), &status) == 0, "a file outside can be examined");
        // Replacing a file's name inside the target rightly changes its count of links.
        if (path == shared_file()) {
            status.st_nlink = 0;
            status.st_ctim = {};
        }
        std::string facts;
        for (const std::int64_t number : std::initializer_list<std::int64_t>{
                 status.st_mode, status.st_uid, status.st_gid, status.st_size,
                 static_cast<std::int64_t>(status.st_ino),
                 static_cast<std::int64_t>(status.st_nlink), status.st_mtim.tv_sec,
                 status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec}) {
            facts += std::to_string(number) + ' ';
        }
        const auto xattrs = os::xattr_names({path.native(), os::Symlink::itself});
        return facts + std::to_string(xattrs->size());
    }

    /// The archive may have made folders read-only.
    static void remove_tree(const fs::path& path) noexcept {
        std::error_code ignored;
        if (fs::is_directory(fs::symlink_status(path, ignored))) {
            fs::permissions(path, fs::perms::owner_all, ignored);
            for (fs::directory_iterator entry(path, ignored), end; entry != end;
                 entry.increment(ignored)) {
                remove_tree(entry->path());
            }
        }
        fs::remove(path, ignored);
    }

    std::string root_ = fs::temp_directory_path() / "huff-fuzz-XXXXXX";
};

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const Scratch scratch;
    Choices choices(data, size);
    const std::size_t flags = choices.take(1);
    tar::ExtractRequest request;
    request.archive = scratch.archive();
    request.folder = scratch.target();
    request.force = (flags & 1) != 0;
    request.skip_old_files = (flags & 3) == 2;
    request.privileged = (flags & 4) != 0;
    request.stripped_components = (flags & 8) != 0 ? 1 : 0;
    request.options = {.threads = (flags & 0x30) == 0x30 ? 2U : 1U, .max_output = 4 * mib};
    if ((flags & 0xC0) == 0xC0) {
        request.members.excluded_globs = {"a"}; // A hard link may then need a second reading.
    }
    scratch.reset_target(choices.take(1));

    const Data packed =
        pack(from_text(TarScript(choices, scratch.home()).whole_tar()), {Level::fast});
    std::ofstream(scratch.archive(), std::ios::binary)
        .write(reinterpret_cast<const char*>(packed.data()), std::ssize(packed));

    const auto before = scratch.surroundings();
    const int status = tar::extract(request);
    expect(status == 0 || status == 1, "extraction succeeds or says why not");
    expect(scratch.surroundings() == before, "nothing outside the target changes");
    return 0;
}
