# The library. Each folder uses only those listed before it.
add_library(huff STATIC
  base/fail.cpp
  base/spare_memory.cpp

  tree/counts.cpp
  tree/leaves.cpp
  tree/tree.cpp
  tree/lengths.cpp
  tree/code.cpp
  tree/serialize.cpp

  kernels/dispatch.cpp
  kernels/portable.cpp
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

  transforms/window.cpp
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
  transforms/matches/optimal_parser.cpp
  transforms/matches/transform.cpp
  transforms/decoder.cpp

  planner/levels.cpp
  planner/window_choice.cpp
  planner/planner.cpp
  planner/encoder.cpp

  version.cpp)
add_library(huff::huff ALIAS huff)
add_subdirectory(stream)

find_package(Threads REQUIRED)
# xxHash is compiled in from its header, once per kernel set, so users of the library need not link it.
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED NO_CMAKE_FIND_ROOT_PATH)

target_compile_features(huff PUBLIC cxx_std_20)
target_compile_definitions(huff PRIVATE HUFF_VERSION="${PROJECT_VERSION}")
target_include_directories(huff
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(huff SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(huff PRIVATE Threads::Threads)
set_target_properties(huff PROPERTIES POSITION_INDEPENDENT_CODE ON)

# Several loops rely on the compiler's vectoriser, which GCC does not fully run at -O2.
if(NOT HUFF_SANITIZE)
  target_compile_options(huff PRIVATE $<$<NOT:$<CONFIG:Debug,MinSizeRel>>:-O3>)
endif()
# A fused multiply and add rounds differently, and the output must be the same on every CPU.
set_source_files_properties(transforms/predicted/linear.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set_source_files_properties(kernels/avx2.cpp PROPERTIES
    COMPILE_OPTIONS "-mavx2;-mbmi;-mbmi2;-mlzcnt;-mpopcnt")
  set_source_files_properties(kernels/avx512.cpp PROPERTIES
    COMPILE_OPTIONS "-mavx512vl;-mavx512bw;-mavx512vbmi;-mavx512vbmi2;-mavx512vpopcntdq;-mbmi;-mbmi2;-mlzcnt;-mpopcnt")
endif()
