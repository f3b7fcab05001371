# huff0 is internal to zstd: only the static library exports it.
find_library(ZSTD_STATIC_LIBRARY libzstd.a REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_library(BZIP3_LIBRARY bzip3 REQUIRED)
find_package(fmt REQUIRED)

add_executable(huff_bench in_memory.cpp codecs.cpp)
target_link_libraries(huff_bench PRIVATE huff::huff ${ZSTD_STATIC_LIBRARY} ZLIB::ZLIB LibLZMA::LibLZMA
  ${BZIP3_LIBRARY} fmt::fmt)
