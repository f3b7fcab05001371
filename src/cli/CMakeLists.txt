if(CMAKE_CROSSCOMPILING)
  # Their CMake packages are the host's, and would put all its headers on the path.
  find_path(FMT_INCLUDE_DIR fmt/core.h REQUIRED NO_CMAKE_FIND_ROOT_PATH)
  find_path(CLI11_INCLUDE_DIR CLI/App.hpp REQUIRED NO_CMAKE_FIND_ROOT_PATH)
  huff_isolate_headers(FMT_INCLUDE_DIR fmt)
  huff_isolate_headers(CLI11_INCLUDE_DIR CLI)
  add_library(fmt::fmt-header-only INTERFACE IMPORTED)
  add_library(CLI11::CLI11 INTERFACE IMPORTED)
  target_include_directories(fmt::fmt-header-only INTERFACE ${FMT_INCLUDE_DIR})
  target_include_directories(CLI11::CLI11 INTERFACE ${CLI11_INCLUDE_DIR})
  target_compile_definitions(fmt::fmt-header-only INTERFACE FMT_HEADER_ONLY=1)
else()
  find_package(CLI11 2.1 REQUIRED)
  find_package(fmt REQUIRED)
endif()
find_package(Threads REQUIRED)

# huff_cli_library(NAME SOURCE...) adds a layer of the executable. A unity build compiles it as one
# file, since most of the time for a small file goes to fmt and the standard library.
function(huff_cli_library name)
  add_library(${name} STATIC ${ARGN})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ${HUFF_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 0)
  # It then need not wait for the layers below, which keeps all cores busy.
  set_target_properties(${name} PROPERTIES OPTIMIZE_DEPENDENCIES ON)
  # src/ is not on the path, so of the library only the public headers can be included.
  target_include_directories(${name} PUBLIC
    ${PROJECT_SOURCE_DIR}/src/cli ${PROJECT_SOURCE_DIR}/include)
  # The time is spent in the library and the kernel. More optimisation here only slows the build.
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release,RelWithDebInfo>:-O1>)
  if(HUFF_SANITIZE AND NOT HUFF_BUILD_FUZZERS)
    target_compile_options(${name} PRIVATE -O0)
  endif()
  target_link_libraries(${name} PRIVATE fmt::fmt-header-only)
endfunction()

add_subdirectory(text)
add_subdirectory(os)
add_subdirectory(tar)

huff_cli_library(huff_commands arguments/parser.cpp)
set_target_properties(huff_commands PROPERTIES UNITY_BUILD_MODE GROUP)
target_link_libraries(huff_commands PUBLIC huff_tar Threads::Threads PRIVATE CLI11::CLI11)

# huff_command_sources(GROUP SOURCE...) adds sources that a unity build compiles as one file.
function(huff_command_sources group)
  target_sources(huff_commands PRIVATE ${ARGN})
  set_source_files_properties(${ARGN} TARGET_DIRECTORY huff_commands PROPERTIES UNITY_GROUP ${group})
endfunction()

huff_command_sources(core
  failure.cpp
  arguments/archive_commands.cpp
  arguments/command_word.cpp
  arguments/dispatch.cpp
  arguments/explain_command.cpp
  arguments/file_commands.cpp
  arguments/file_options.cpp
  arguments/level_options.cpp
  arguments/paths.cpp
  arguments/plain_form.cpp
  arguments/shared_options.cpp
  arguments/sizes.cpp
  arguments/syntax.cpp
  arguments/tokens.cpp
  batch/file_list.cpp
  batch/given_output.cpp
  batch/inputs.cpp
  batch/memory.cpp
  batch/outputs.cpp
  batch/run.cpp
  commands/compress.cpp
  commands/convert.cpp
  commands/decompress.cpp
  commands/info.cpp
  commands/salvage.cpp
  commands/test.cpp
  io/checked_calls.cpp
  io/copy.cpp
  io/destination.cpp
  io/existing_output.cpp
  io/input_file.cpp
  io/metadata.cpp
  io/output_file.cpp
  io/pending_file.cpp
  io/sparse.cpp
  io/tree_walk.cpp
  ui/messages.cpp
  ui/progress.cpp)
add_subdirectory(archive)
add_subdirectory(explain)

add_executable(huff_cli main.cpp)
set_target_properties(huff_cli PROPERTIES OUTPUT_NAME huff)
target_link_libraries(huff_cli PRIVATE huff_commands)

if(HUFF_STANDALONE AND NOT APPLE)
  target_link_options(huff_cli PRIVATE -static)
endif()

# Loading the shared C++ runtime takes longer than compressing a small file.
if(NOT HUFF_SANITIZE)
  include(CheckLinkerFlag)
  check_linker_flag(CXX "-static-libstdc++;-static-libgcc" HUFF_HAS_STATIC_RUNTIME)
  if(HUFF_HAS_STATIC_RUNTIME)
    target_link_options(huff_cli PRIVATE -static-libstdc++ -static-libgcc)
  endif()
  check_linker_flag(CXX "LINKER:--gc-sections,--as-needed" HUFF_HAS_GC_SECTIONS)
  if(HUFF_HAS_GC_SECTIONS)
    target_link_options(huff_cli PRIVATE LINKER:--gc-sections,--as-needed)
  endif()
endif()
