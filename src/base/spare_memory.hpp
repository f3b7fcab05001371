// Scratch memory that one call leaves for the next.
//
// The heap returns large blocks to the system, which must then fault in and clear each page again.
// That can take as long as compressing. So a bounded amount is kept here, for the whole process.
#pragma once

#include <cstddef>

namespace huff::detail {

/// The most that is kept. It holds what a few threads use at the default level.
inline constexpr std::size_t max_spare_bytes = std::size_t{32} << 20;

/// `size` bytes of unspecified value, aligned as operator new does: spare ones if any fit.
void* take_memory(std::size_t size);

/// Each ends the use of what take_memory() gave, and does nothing with null. The first keeps the
/// memory for a later call, if there is room.
void leave_memory(void* start) noexcept;
void free_memory(void* start) noexcept;

/// Tells a coder when to give up its scratch memory. Its buffers only grow, so over mixed data the
/// largest needs of every kind would add up. Data of one kind keeps the memory that it uses.
class ScratchBudget {
public:
    /// These two enclose the coding of each chunk, on one thread. If the second returns true, the
    /// coder must give up all its memory.
    void start_chunk();
    [[nodiscard]] bool finish_chunk();

private:
    std::ptrdiff_t balance_before_ = 0;
    std::ptrdiff_t held_ = 0;
    std::ptrdiff_t first_held_ = 0;
};

/// Frees all that is kept, as happens when the program ends or the library is unloaded.
void free_spare_memory() noexcept;

} // namespace huff::detail
