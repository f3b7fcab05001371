// A temporary file in $TMPDIR, which is written from start to end and then read anywhere.
#pragma once

#include "io/pending_file.hpp"

#include <huff/io.hpp>

#include <cstdint>
#include <string>
#include <string_view>

namespace huff::cli {

/// $TMPDIR, or else /tmp.
[[nodiscard]] std::string temporary_folder();

/// Zeros take no room in it. Every function throws Failure on an error.
class ScratchFile final : public Sink, public SeekableSource {
public:
    /// `purpose` stands for the file's name in messages.
    explicit ScratchFile(std::string_view purpose);

    void write(std::span<const std::byte> bytes) override;
    std::uint64_t size() override { return size_; }
    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override;

private:
    std::string name_;
    PendingFile file_;
    std::uint64_t size_ = 0;
};

} // namespace huff::cli
