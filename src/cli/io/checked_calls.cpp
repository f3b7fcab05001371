#include "io/checked_calls.hpp"

#include "failure.hpp"

namespace huff::cli {

os::Status status_of(os::Handle file, std::string_view name) {
    return checked(os::status(file), name, "examine");
}

std::size_t read_some(os::Handle file, std::span<std::byte> buffer, std::string_view name) {
    return checked(os::read(file, buffer), name, "read");
}

std::size_t read_some_at(os::Handle file, std::uint64_t offset, std::span<std::byte> buffer,
                         std::string_view name) {
    return checked(os::read_at(file, offset, buffer), name, "read");
}

void write_all(os::Handle file, std::span<const std::byte> bytes, std::string_view name) {
    const os::Error error = os::write(file, bytes);
    if (error == std::errc::broken_pipe) {
        throw ClosedPipe();
    }
    check(error, name, "write");
}

void write_all_at(os::Handle file, std::uint64_t offset, std::span<const std::byte> bytes,
                  std::string_view name) {
    check(os::write_at(file, offset, bytes), name, "write");
}

} // namespace huff::cli
