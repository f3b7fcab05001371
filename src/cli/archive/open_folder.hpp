// Opening a folder only to reach what is in it.
#pragma once

#include <fcntl.h>

namespace huff::cli::tar {

/// Unlike O_RDONLY, this needs no right to list the folder, where the system has a flag for that.
#if defined(O_PATH)
inline constexpr int for_search = O_PATH | O_DIRECTORY;
#elif defined(O_SEARCH)
inline constexpr int for_search = O_SEARCH | O_DIRECTORY;
#else
inline constexpr int for_search = O_RDONLY | O_DIRECTORY;
#endif

} // namespace huff::cli::tar
