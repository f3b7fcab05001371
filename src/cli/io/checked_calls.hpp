// The usual calls on open files, with each error thrown as a Failure that calls the file `name`.
#pragma once

#include "os/file.hpp"

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace huff::cli {

[[nodiscard]] os::Status status_of(os::Handle file, std::string_view name);

/// Both return 0 only at the end of the file.
std::size_t read_some(os::Handle file, std::span<std::byte> buffer, std::string_view name);
std::size_t read_some_at(os::Handle file, std::uint64_t offset, std::span<std::byte> buffer,
                         std::string_view name);

/// Throws ClosedPipe if the reader has left.
void write_all(os::Handle file, std::span<const std::byte> bytes, std::string_view name);
void write_all_at(os::Handle file, std::uint64_t offset, std::span<const std::byte> bytes,
                  std::string_view name);

} // namespace huff::cli
