# The second decoder. It must not see the library's headers or link to it.
add_library(huff_reference STATIC
  numbers.cpp codes.cpp runs.cpp planes.cpp matches.cpp predicted.cpp
  stages.cpp columns.cpp calls.cpp sorted.cpp blocks.cpp far_copies.cpp streams.cpp)
set_target_properties(huff_reference PROPERTIES UNITY_BUILD ${HUFF_UNITY_BUILD})
target_include_directories(huff_reference PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_include_directories(huff_reference SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_compile_options(huff_reference PRIVATE -O2)

huff_add_test(reference_tests
  outcome.cpp
  written_test.cpp
  agreement_test.cpp
  example_test.cpp
  golden_test.cpp)
# src/ is only for the switch between kernel sets.
target_include_directories(reference_tests PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_include_directories(reference_tests SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(reference_tests PRIVATE huff_reference huff_test_data)
target_compile_definitions(reference_tests PRIVATE
  HUFF_FORMAT_PAGE="${PROJECT_SOURCE_DIR}/docs/format.md"
  HUFF_TESTDATA="${PROJECT_SOURCE_DIR}/testdata")
