// Owning libarchive's objects, without showing its headers to the users of tar/.
#pragma once

#include <memory>
#include <new>

struct archive;
struct archive_entry;

namespace huff::cli::tar {

struct Free {
    void operator()(archive* handle) const;
    void operator()(archive_entry* entry) const;
};

template <class Object>
using Owned = std::unique_ptr<Object, Free>;

/// Takes the result of one of the *_new() functions.
template <class Object>
[[nodiscard]] Owned<Object> own(Object* object) {
    if (object == nullptr) {
        throw std::bad_alloc();
    }
    return Owned<Object>(object);
}

} // namespace huff::cli::tar
