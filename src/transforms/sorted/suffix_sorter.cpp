#include "transforms/sorted/suffix_sorter.hpp"

#if defined(HUFF_LOAD_DIVSUFSORT)

#include <divsufsort.h>
#include <dlfcn.h>

#include <atomic>
#include <initializer_list>

// A static program can load nothing, but may link a sorter of its own. Without one, the address of
// a weak symbol is null.
#ifdef __ELF__
#pragma weak divsufsort
#define HUFF_LINKED_SORTER (&divsufsort)
#else
#define HUFF_LINKED_SORTER nullptr
#endif

namespace huff::detail {
namespace {

SuffixSorter* load_suffix_sorter() {
    // glibc warns when a static program is linked with a call to dlopen. Looked up by name, the
    // function is simply not found there.
    const auto open = reinterpret_cast<decltype(&dlopen)>(dlsym(RTLD_DEFAULT, "dlopen"));
    if (open == nullptr) {
        return nullptr;
    }
    // The system's search comes first, and then the folder in which the build found the library.
    for (const char* const name :
         {HUFF_DIVSUFSORT_NAME, HUFF_DIVSUFSORT_FOLDER "/" HUFF_DIVSUFSORT_NAME}) {
        if (void* const library = open(name, RTLD_NOW | RTLD_LOCAL)) {
            return reinterpret_cast<SuffixSorter*>(dlsym(library, "divsufsort"));
        }
    }
    return nullptr;
}

} // namespace

SuffixSorter* find_suffix_sorter() {
    // A failure is not remembered, since a passing lack of memory or descriptors can cause it.
    static constinit std::atomic<SuffixSorter*> sorter = HUFF_LINKED_SORTER;
    if (sorter == nullptr) {
        if (SuffixSorter* const loaded = load_suffix_sorter()) {
            sorter = loaded;
        }
    }
    return sorter;
}

} // namespace huff::detail

#elif defined(HUFF_LINK_DIVSUFSORT)

#include <divsufsort.h>

huff::detail::SuffixSorter* huff::detail::find_suffix_sorter() {
    return divsufsort;
}

#else

huff::detail::SuffixSorter* huff::detail::find_suffix_sorter() {
    return nullptr;
}

#endif
