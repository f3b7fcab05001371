find_package(Catch2 REQUIRED)

# Catch2 3 is a library with its own main(); version 2 is one header.
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  add_library(huff_catch INTERFACE)
  target_link_libraries(huff_catch INTERFACE Catch2::Catch2WithMain)
else()
  add_library(huff_catch STATIC support/catch_main.cpp)
  target_compile_options(huff_catch PRIVATE -O0)
  target_link_libraries(huff_catch PUBLIC Catch2::Catch2)
endif()

add_library(huff_test_data STATIC support/crafted_tar.cpp support/data.cpp support/structured.cpp)
target_include_directories(huff_test_data PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})

# huff_add_test(NAME SOURCE...) builds the program NAME and registers it with CTest.
function(huff_add_test name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE huff::huff huff_catch)
  # Test code compiles several times faster with little optimisation.
  target_compile_options(${name} PRIVATE -Og)
  # At that level, GCC cannot inline what xxHash insists on.
  target_compile_definitions(${name} PRIVATE XXH_NO_INLINE_HINTS=1)
  # Catch2's header takes longer to compile than most test files.
  set_target_properties(${name} PROPERTIES UNITY_BUILD ${HUFF_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 0)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 1200)
endfunction()

add_subdirectory(library)
add_subdirectory(interface)
add_subdirectory(reference)
if(WIN32)
  add_executable(pipe_relay windows/pipe_relay.cpp)
endif()
if(HUFF_BUILD_FUZZERS)
  add_subdirectory(fuzz)
endif()
if(HUFF_BUILD_CLI)
  add_subdirectory(cli)
endif()
