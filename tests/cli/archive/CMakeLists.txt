huff_add_cli_test(archive_tests
  append_test.cpp
  choice_test.cpp
  compare_test.cpp
  create_test.cpp
  extract_test.cpp
  glob_match_test.cpp
  globs_test.cpp
  gnu_tar_test.cpp
  headers_test.cpp
  list_test.cpp
  memory_test.cpp
  nightly_test.cpp
  refusal_test.cpp
  salvage_test.cpp
  tar_library_test.cpp
  tar_options_test.cpp
  trees.cpp
  update_test.cpp
  versions_test.cpp
  xattrs_test.cpp)
target_compile_definitions(archive_tests PRIVATE HUFF_TESTDATA="${PROJECT_SOURCE_DIR}/testdata")
target_link_libraries(archive_tests PRIVATE huff_tar huff_test_data)
# It takes the longest, and so starts first.
set_tests_properties(archive_tests PROPERTIES COST 1000)
