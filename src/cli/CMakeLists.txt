find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(Threads REQUIRED)

add_executable(huff_cli arguments/parser.cpp)
set_target_properties(huff_cli PROPERTIES
  OUTPUT_NAME huff UNITY_BUILD ${HUFF_UNITY_BUILD} UNITY_BUILD_MODE GROUP)

# huff_cli_sources(GROUP SOURCE...) adds sources that a unity build compiles as one file. Most of
# the time for a small file goes to fmt and the standard library, which a group then shares.
function(huff_cli_sources group)
  target_sources(huff_cli PRIVATE ${ARGN})
  set_source_files_properties(${ARGN} TARGET_DIRECTORY huff_cli PROPERTIES UNITY_GROUP ${group})
endfunction()

huff_cli_sources(core
  failure.cpp
  heap.cpp
  main.cpp
  arguments/command_word.cpp
  arguments/dispatch.cpp
  arguments/file_commands.cpp
  arguments/file_options.cpp
  arguments/plain_form.cpp
  arguments/shared_options.cpp
  arguments/level_options.cpp
  arguments/syntax.cpp
  arguments/tokens.cpp
  batch/file_list.cpp
  batch/given_output.cpp
  batch/inputs.cpp
  batch/outputs.cpp
  batch/memory.cpp
  batch/run.cpp
  commands/compress.cpp
  commands/convert.cpp
  commands/decompress.cpp
  commands/info.cpp
  commands/salvage.cpp
  commands/test.cpp
  io/borrowed_file.cpp
  io/copy.cpp
  io/descriptor.cpp
  io/destination.cpp
  io/existing_output.cpp
  io/input_file.cpp
  io/metadata.cpp
  io/output_file.cpp
  io/pending_file.cpp
  io/signals.cpp
  io/sparse.cpp
  io/xattrs.cpp
  ui/escape.cpp
  ui/json.cpp
  ui/messages.cpp
  ui/progress.cpp
  ui/sizes.cpp
  ui/utf8.cpp)

# src/ is not on the path, so of the library only the public headers can be included.
target_include_directories(huff_cli PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
# The time is spent in the library and the kernel. More optimisation here only slows the build.
target_compile_options(huff_cli PRIVATE $<$<CONFIG:Release,RelWithDebInfo>:-O1>)
target_compile_definitions(huff_cli PRIVATE _FILE_OFFSET_BITS=64)
target_link_libraries(huff_cli PRIVATE huff::huff CLI11::CLI11 fmt::fmt-header-only
  Iconv::Iconv Threads::Threads)

add_subdirectory(archive)
add_subdirectory(explain)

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
