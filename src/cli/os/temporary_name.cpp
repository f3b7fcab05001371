#include "os/temporary_name.hpp"

#include "os/folder.hpp"
#include "os/interrupts.hpp"
#include "os/paths.hpp"

#include <fmt/core.h>

#include <atomic>
#include <cstdint>
#include <mutex>
#include <random>

namespace huff::cli::os {
namespace {

std::mutex names_mutex;
TemporaryName* first_name = nullptr;

std::uint64_t unique_number() {
    static std::atomic<std::uint64_t> next = [] {
        std::random_device random;
        return std::uint64_t{random()} << 32U | random();
    }();
    return next++;
}

} // namespace

TemporaryName::TemporaryName(Handle base, const std::string& folder)
    : base_(base), path_(join(folder, fmt::format(".huff-{:016x}.tmp", unique_number()))) {
    catch_interrupts();
    const DeferInterrupts defer;
    const std::lock_guard guard(names_mutex);
    next_ = first_name;
    first_name = this;
}

TemporaryName::~TemporaryName() {
    static_cast<void>(remove_file(path()));
    const DeferInterrupts defer;
    const std::lock_guard guard(names_mutex);
    TemporaryName** link = &first_name;
    while (*link != this) {
        link = &(*link)->next_;
    }
    *link = next_;
}

void TemporaryName::remove_all() noexcept {
    for (const TemporaryName* name = first_name; name != nullptr; name = name->next_) {
        static_cast<void>(remove_file(name->path()));
    }
}

} // namespace huff::cli::os
