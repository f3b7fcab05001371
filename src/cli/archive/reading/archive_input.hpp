// An archive opened for reading, in the way that suits how much of it is wanted.
#pragma once

#include "archive/reading/selection.hpp"
#include "archive/reading/tar_reader.hpp"
#include "archive/salvaging/salvaged_tar.hpp"
#include "io/input_file.hpp"

#include <huff/range.hpp>
#include <huff/stream.hpp>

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

    /// members().next_member(), with advice for a file that turns out to be another program's.
    std::optional<Member> first_member();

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
    std::optional<SalvagedTar> salvaged_;
    std::optional<Reader> indexed_;
    std::optional<Decoder> decoder_;
    std::optional<TarReader> members_;
};

} // namespace huff::cli::tar
