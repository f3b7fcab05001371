// Names of temporary files, which no interrupt leaves behind.
#pragma once

#include "os/file.hpp"

#include <string>

namespace huff::cli::os {

/// A fresh name. Whatever has it is removed when the object is destroyed, or when an interrupt ends
/// the program. Create the file under DeferInterrupts, or it could appear just after the handler
/// has looked for it.
class TemporaryName {
public:
    /// A relative `folder` starts at `base`, which must stay open.
    TemporaryName(Handle base, const std::string& folder);
    TemporaryName(const TemporaryName&) = delete;
    TemporaryName& operator=(const TemporaryName&) = delete;
    ~TemporaryName();

    [[nodiscard]] Path path() const { return {base_, path_}; }

    /// For the handler of interrupts.
    static void remove_all() noexcept;

private:
    Handle base_;
    std::string path_;
    TemporaryName* next_ = nullptr;
};

} // namespace huff::cli::os
