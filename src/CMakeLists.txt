# The library. Each folder uses only those listed before it.
add_library(huff STATIC
  base/fail.cpp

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

  block/runs.cpp
  block/planes.cpp
  block/matches_read.cpp
  block/matches_write.cpp
  block/linear.cpp
  block/predicted.cpp
  block/decoder.cpp
  block/planner/cost.cpp
  block/planner/flatten.cpp
  block/planner/splitter.cpp
  block/planner/runs/run_choice.cpp
  block/planner/outliers.cpp
  block/planner/window.cpp
  block/planner/levels.cpp
  block/planner/runs/run_transform.cpp
  block/planner/matches/repeat_probe.cpp
  block/planner/matches/match_finder.cpp
  block/planner/matches/optimal_parser.cpp
  block/planner/matches/match_transform.cpp
  block/planner/records/periods.cpp
  block/planner/records/plane_choice.cpp
  block/planner/records/plane_transform.cpp
  block/planner/records/predictor_choice.cpp
  block/planner/records/prediction_transform.cpp
  block/planner/planner.cpp
  block/sequence_writer.cpp
  block/encoder.cpp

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
set_source_files_properties(block/linear.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set_source_files_properties(kernels/avx2.cpp PROPERTIES
    COMPILE_OPTIONS "-mavx2;-mbmi;-mbmi2;-mlzcnt;-mpopcnt")
  set_source_files_properties(kernels/avx512.cpp PROPERTIES
    COMPILE_OPTIONS "-mavx512vl;-mavx512bw;-mavx512vbmi;-mavx512vbmi2;-mavx512vpopcntdq;-mbmi;-mbmi2;-mlzcnt;-mpopcnt")
endif()
