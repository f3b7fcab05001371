# The library. Each folder uses only those listed before it.
add_library(huff STATIC
  base/fail.cpp
  base/spare_memory.cpp
  base/large_memory.cpp

  tree/counts.cpp
  tree/leaves.cpp
  tree/tree.cpp
  tree/lengths.cpp
  tree/code.cpp
  tree/serialize.cpp

  kernels/dispatch.cpp
  kernels/portable.cpp
  kernels/simd128.cpp
  kernels/avx2.cpp
  kernels/avx512.cpp
  kernels/neon.cpp

  payload/serial.cpp
  payload/pivot_encode.cpp
  payload/pivot_decode.cpp

  block/cost.cpp
  block/flatten.cpp
  block/splitter.cpp
  block/outliers.cpp
  block/sequence_writer.cpp

  transforms/text.cpp
  transforms/region.cpp
  transforms/runs/format.cpp
  transforms/runs/run_choice.cpp
  transforms/runs/transform.cpp
  transforms/planes/format.cpp
  transforms/planes/strides.cpp
  transforms/planes/plane_choice.cpp
  transforms/planes/transform.cpp
  transforms/predicted/linear.cpp
  transforms/predicted/format.cpp
  transforms/predicted/rows.cpp
  transforms/predicted/predictor_choice.cpp
  transforms/predicted/transform.cpp
  transforms/matches/read.cpp
  transforms/matches/write.cpp
  transforms/matches/repeat_scan.cpp
  transforms/matches/match_finder.cpp
  transforms/matches/skipping_finder.cpp
  transforms/matches/optimal_parser.cpp
  transforms/matches/transform.cpp
  transforms/columns/decimal.cpp
  transforms/columns/integers.cpp
  transforms/columns/pattern.cpp
  transforms/columns/text_section.cpp
  transforms/columns/transform.cpp
  transforms/columns/cutters/coordinates.cpp
  transforms/columns/cutters/cutters.cpp
  transforms/columns/cutters/fastq.cpp
  transforms/columns/cutters/glance.cpp
  transforms/columns/cutters/json.cpp
  transforms/columns/cutters/key_lines.cpp
  transforms/columns/cutters/log.cpp
  transforms/columns/cutters/sql.cpp
  transforms/columns/cutters/table.cpp
  transforms/columns/cutters/table_signs.cpp
  transforms/columns/cutters/xml.cpp
  transforms/columns/reader/block_reader.cpp
  transforms/columns/reader/column_reader.cpp
  transforms/columns/reader/fields.cpp
  transforms/columns/writer/block_writer.cpp
  transforms/columns/writer/column_sample.cpp
  transforms/columns/writer/column_writer.cpp
  transforms/columns/writer/dictionary.cpp
  transforms/columns/writer/differences.cpp
  transforms/columns/writer/fold.cpp
  transforms/columns/writer/join.cpp
  transforms/columns/writer/sampled_ids.cpp
  transforms/columns/writer/share.cpp
  transforms/calls/format.cpp
  transforms/calls/transform.cpp
  transforms/sorted/read.cpp
  transforms/sorted/suffix_sorter.cpp
  transforms/sorted/transform.cpp
  transforms/decoder.cpp

  planner/levels.cpp
  planner/region_choice.cpp
  planner/byes.cpp
  planner/heats.cpp
  planner/sections.cpp
  planner/planner.cpp
  planner/encoder.cpp

  version.cpp)
add_library(huff::huff ALIAS huff)
add_subdirectory(stream)

find_package(Threads REQUIRED)

target_compile_features(huff PUBLIC cxx_std_20)
target_compile_definitions(huff PRIVATE HUFF_VERSION="${PROJECT_VERSION}")
target_include_directories(huff
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(huff SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(huff PRIVATE Threads::Threads)
set_target_properties(huff PROPERTIES POSITION_INDEPENDENT_CODE ON)

include(divsufsort.cmake)

# Several loops rely on the compiler's vectoriser, which GCC does not fully run at -O2.
if(NOT HUFF_SANITIZE)
  target_compile_options(huff PRIVATE $<$<NOT:$<CONFIG:Debug,MinSizeRel>>:-O3>)
endif()
# A fused multiply and add rounds differently, and the output must be the same on every CPU.
set_source_files_properties(transforms/predicted/linear.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)

# huff_x86_options(SOURCE OPTION...) gives options to a source where it is compiled for x86-64.
function(huff_x86_options source)
  set(options ${ARGN})
  if(APPLE AND CMAKE_OSX_ARCHITECTURES)
    if(NOT "x86_64" IN_LIST CMAKE_OSX_ARCHITECTURES)
      return()
    endif()
    # In a universal build, one command compiles for ARM as well.
    list(TRANSFORM options PREPEND "-Xarch_x86_64;")
  elseif(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
    return()
  elseif(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC does not align the stack for wide vectors on Windows, but stores them as if it did.
    list(APPEND options -Wa,-muse-unaligned-vector-move)
  endif()
  set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS "${options}")
endfunction()
huff_x86_options(kernels/simd128.cpp -msse4.1 -mpopcnt)
huff_x86_options(kernels/avx2.cpp -mavx2 -mbmi -mbmi2 -mlzcnt -mpopcnt)
huff_x86_options(kernels/avx512.cpp
  -mavx512vl -mavx512bw -mavx512vbmi -mavx512vbmi2 -mavx512vpopcntdq -mbmi -mbmi2 -mlzcnt -mpopcnt)

# A unity build compiles each folder as one file, in a third of the time, so names in anonymous
# namespaces must differ within a folder. The kernel sets share names on purpose, and stay apart.
set_target_properties(huff PROPERTIES UNITY_BUILD ${HUFF_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
get_target_property(sources huff SOURCES)
foreach(source ${sources})
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME group)
  if(group AND NOT group STREQUAL "kernels")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endif()
  get_source_file_property(own_options ${source} COMPILE_OPTIONS)
  if(own_options)
    set_source_files_properties(${source} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  endif()
endforeach()
# Reading these headers again would take about a second for each folder.
if(HUFF_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  target_precompile_headers(huff PRIVATE
    <algorithm> <functional> <memory> <mutex> <numeric> <optional> <span> <string> <vector>)
endif()
