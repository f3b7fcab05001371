add_library(huff_cli_support STATIC support/process.cpp support/samples.cpp support/sandbox.cpp)
target_include_directories(huff_cli_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(huff_cli_support PRIVATE huff_test_data)
target_compile_definitions(huff_cli_support PRIVATE HUFF_EXECUTABLE="$<TARGET_FILE:huff_cli>")
target_compile_options(huff_cli_support PRIVATE -O0)
if(HUFF_SANITIZE)
  target_compile_definitions(huff_cli_support PUBLIC HUFF_SANITIZED)
endif()

# huff_add_cli_test(NAME SOURCE...) is huff_add_test for tests that run the executable.
function(huff_add_cli_test name)
  huff_add_test(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE huff_cli_support)
  add_dependencies(${name} huff_cli)
  # These tests spend their time waiting for the executable.
  target_compile_options(${name} PRIVATE -O0)
endfunction()

huff_add_cli_test(cli_tests
  advice_test.cpp
  arguments_test.cpp
  bad_input_test.cpp
  batch_test.cpp
  format_test.cpp
  golden_test.cpp
  info_test.cpp
  metadata_test.cpp
  names_test.cpp
  no_loss_test.cpp
  plain_form_test.cpp
  range_test.cpp
  recipes_test.cpp
  round_trip_test.cpp
  salvage_test.cpp
  special_files_test.cpp
  stall_test.cpp
  usage_test.cpp
  walk_test.cpp)
target_compile_definitions(cli_tests PRIVATE
  HUFF_DOCS="${PROJECT_SOURCE_DIR}/docs"
  HUFF_TESTDATA="${PROJECT_SOURCE_DIR}/testdata")

foreach(version 1 2 3)
  add_test(NAME version_${version}_script
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/version_${version}_test.sh $<TARGET_FILE:huff_cli>)
endforeach()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_subdirectory(faults)
endif()
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__GLIBC__ features.h HUFF_HAS_GLIBC)
if(HUFF_HAS_GLIBC AND NOT HUFF_SANITIZE)
  add_subdirectory(narrow_mode)
endif()
add_subdirectory(archive)
add_subdirectory(explain)
