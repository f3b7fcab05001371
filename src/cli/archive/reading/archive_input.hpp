// An archive opened for reading, in the way that suits how much of it is wanted.
#pragma once

#include "archive/reading/salvaged_archive.hpp"
#include "archive/reading/selection.hpp"
#include "io/input_file.hpp"
#include "tar/reading/tar_reader.hpp"

#include <huff/range.hpp>
#include <huff/stream.hpp>

#include <functional>
#include <memory>
#include <optional>

namespace huff::cli::tar {

class ArchiveInput {
public:
    enum class Access {
        /// Decode every chunk, on several threads.
        everything,
        /// Jump through the chunk index if the file allows it. What is skipped is not verified.
        parts,
        /// Recover what is left of a damaged file, and read only the members that are intact.
        salvage,
    };

    /// `file` must outlive this object.
    ArchiveInput(InputFile& file, Access access, unsigned threads);

    /// next_member(), with advice for a file that turns out to be another program's.
    std::optional<Member> first_member();
    /// members().next_member(), with a warning if bytes follow the end of the tar.
    std::optional<Member> next_member();

    /// Runs work on one member, and returns its Failure if it has one. That is thrown instead if no
    /// further member can be read.
    [[nodiscard]] std::optional<Failure> try_member(const std::function<void()>& work);

    [[nodiscard]] TarReader& members() { return *members_; }

    /// A second reader, from an earlier TarReader::member_offset(). Null if the file cannot seek.
    [[nodiscard]] std::unique_ptr<TarReader> reread_from(std::uint64_t offset);

    /// What salvage found, apart from damaged members that `selection` does not want.
    [[nodiscard]] std::vector<Failure> damage(Selection& selection) const;

    /// What to call the archive when saying that a name is not in it.
    [[nodiscard]] std::string description() const;

private:
    bool open_index();

    InputFile& file_;
    std::optional<SalvagedArchive> salvaged_;
    std::optional<Reader> indexed_;
    std::optional<Decoder> decoder_;
    std::optional<TarReader> members_;
};

} // namespace huff::cli::tar
