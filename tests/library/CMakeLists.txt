huff_add_test(library_tests
  tree_test.cpp
  kernels_test.cpp
  payload_test.cpp
  round_trip_test.cpp
  planner_test.cpp
  matches_test.cpp
  number_forms_test.cpp
  predictions_test.cpp
  columns_test.cpp
  cutter_choice_test.cpp
  column_shaping_test.cpp
  heats_test.cpp
  calls_test.cpp
  sorted_test.cpp
  steadiness_test.cpp
  cliffs_test.cpp
  stack_test.cpp
  damage_test.cpp
  stream_test.cpp
  threads_test.cpp
  range_test.cpp
  append_test.cpp
  far_copies_test.cpp
  allocator_test.cpp
  formats_test.cpp
  salvage_test.cpp
  scratch_budget_test.cpp
  corpus_test.cpp)
target_include_directories(library_tests PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(library_tests PRIVATE huff_test_data)

set_target_properties(library_tests PROPERTIES UNITY_BUILD_MODE GROUP)
get_target_property(sources library_tests SOURCES)
foreach(source ${sources})
  # Tests that open the library's inner namespace are compiled apart, since its names would clash
  # with those of the other tests.
  file(STRINGS ${source} is_inner REGEX "^using namespace huff::detail")
  if(is_inner)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP inner)
  else()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP outer)
  endif()
  # ThreadSanitizer runs only the tests with the tag [threads], so it need not wait for the others.
  if(HUFF_SANITIZE STREQUAL "thread")
    file(STRINGS ${source} tagged REGEX "\\[threads\\]")
    if(NOT tagged)
      set_source_files_properties(${source} PROPERTIES HEADER_FILE_ONLY ON)
    endif()
  endif()
endforeach()

add_executable(fingerprints fingerprints.cpp)
target_include_directories(fingerprints SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(fingerprints PRIVATE huff::huff huff_test_data)

set(HUFF_CORPUS ${PROJECT_SOURCE_DIR}/../shared/corpus CACHE PATH
  "Files with size ceilings in sizes.tsv; their test is left out if there are none")
if(EXISTS ${HUFF_CORPUS}/sizes.tsv)
  add_test(NAME corpus_ceilings COMMAND library_tests [corpus])
  set_tests_properties(corpus_ceilings PROPERTIES ENVIRONMENT HUFF_CORPUS=${HUFF_CORPUS})
endif()
