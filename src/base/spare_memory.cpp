#include "base/spare_memory.hpp"

#include "base/buffer.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>
#include <new>

namespace huff::detail {
namespace {

/// The heap reuses smaller blocks well by itself.
constexpr size_t min_spare_size = size_t{16} << 10;

/// A block may be this many times the size asked for. Inputs differ, so an exact fit is rare.
constexpr size_t max_oversize = 2;

/// A block from operator new. While it is in use, a header at its start holds its size.
struct Allocation {
    void* start = nullptr;
    size_t size = 0;
};

constexpr size_t header_size = __STDCPP_DEFAULT_NEW_ALIGNMENT__;

/// It has no destructor, so a Context with static storage may still use it as the program ends.
class Spares {
public:
    /// Runs `action` unless another thread holds the lock. Nobody waits, so nobody can hang, not
    /// even the child of a fork() that came while the lock was held.
    template <class Action>
    bool try_exclusively(Action action) {
        if (busy_.test_and_set(std::memory_order_acquire)) {
            return false;
        }
        action();
        busy_.clear(std::memory_order_release);
        return true;
    }

    /// The smallest block that fits, and of those the newest; empty if there is none.
    Allocation take(size_t size) {
        size_t best = count_;
        for (size_t index = 0; index < count_; ++index) {
            const size_t has = blocks_[index].size;
            if (has >= size && has / max_oversize <= size &&
                (best == count_ || has <= blocks_[best].size)) {
                best = index;
            }
        }
        return best == count_ ? Allocation{} : remove(best);
    }

    void add(Allocation block) {
        free_oldest_beyond(blocks_.size() - 1, max_spare_bytes - block.size);
        set_usable(block.start, block.size, false);
        blocks_[count_++] = block;
        bytes_ += block.size;
    }

    void free_oldest_beyond(size_t count, size_t bytes) {
        while (count_ > count || bytes_ > bytes) {
            ::operator delete(remove(0).start);
        }
    }

private:
    Allocation remove(size_t index) {
        const Allocation block = blocks_[index];
        std::copy(blocks_.data() + index + 1, blocks_.data() + count_, blocks_.data() + index);
        --count_;
        bytes_ -= block.size;
        set_usable(block.start, block.size, true);
        return block;
    }

    std::atomic_flag busy_;
    std::array<Allocation, 128> blocks_; // The oldest comes first.
    size_t count_ = 0;
    size_t bytes_ = 0;
};

constinit Spares spares;

/// What this thread has taken, less what it has given back.
constinit thread_local std::ptrdiff_t balance = 0;

const struct FreeAtExit {
    ~FreeAtExit() { free_spare_memory(); }
} free_at_exit;

bool is_worth_keeping(size_t size) {
    return size >= min_spare_size && size <= max_spare_bytes;
}

/// Ends the use of a block.
Allocation take_back(void* users_start) {
    Allocation block{static_cast<uint8_t*>(users_start) - header_size};
    set_usable(block.start, header_size, true);
    std::memcpy(&block.size, block.start, sizeof block.size);
    balance -= static_cast<std::ptrdiff_t>(block.size);
    return block;
}

} // namespace

void* take_memory(size_t size) {
    if (size > PTRDIFF_MAX - header_size) {
        throw std::bad_alloc();
    }
    const size_t needed = header_size + size;
    Allocation block;
    if (is_worth_keeping(needed)) {
        spares.try_exclusively([&] { block = spares.take(needed); });
    }
    if (block.start == nullptr) {
        block = {::operator new(needed), needed};
    }
    balance += static_cast<std::ptrdiff_t>(block.size);
    std::memcpy(block.start, &block.size, sizeof block.size);
    uint8_t* const users_start = static_cast<uint8_t*>(block.start) + header_size;
    set_usable(block.start, header_size, false);
    set_usable(users_start + size, block.size - needed, false);
    return users_start;
}

void leave_memory(void* start) noexcept {
    if (start == nullptr) {
        return;
    }
    const Allocation block = take_back(start);
    if (!is_worth_keeping(block.size) || !spares.try_exclusively([&] { spares.add(block); })) {
        ::operator delete(block.start);
    }
}

void free_memory(void* start) noexcept {
    if (start != nullptr) {
        ::operator delete(take_back(start).start);
    }
}

void ScratchBudget::start_chunk() {
    balance_before_ = balance;
}

bool ScratchBudget::finish_chunk() {
    // A coder may always keep this much, which is enough for most kinds of data at the default
    // level, or else a quarter more than its first chunk has taken.
    constexpr std::ptrdiff_t usual_size = 9 << 20;
    held_ += balance - balance_before_;
    first_held_ = first_held_ == 0 ? held_ : first_held_;
    if (held_ <= std::max(usual_size, first_held_ + first_held_ / 4)) {
        return false;
    }
    held_ = first_held_ = 0;
    return true;
}

void free_spare_memory() noexcept {
    spares.try_exclusively([] { spares.free_oldest_beyond(0, 0); });
}

} // namespace huff::detail
