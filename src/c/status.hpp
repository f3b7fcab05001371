// Turns exceptions into statuses, so that none reaches a C caller.
#pragma once

#include <huff/huff.h>

namespace huff::c {

/// The status for the exception that is being handled. Call it only inside a catch block.
huff_status current_status() noexcept;

template <class Step>
huff_status status_of(Step step) noexcept {
    try {
        step();
        return HUFF_OK;
    } catch (...) {
        return current_status();
    }
}

} // namespace huff::c
