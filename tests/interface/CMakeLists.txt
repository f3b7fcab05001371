# How the library meets the program around it: contexts, pipes, CPU quotas and C.
huff_add_test(interface_tests
  context_test.cpp
  cpu_quota_test.cpp
  stall_test.cpp)
target_include_directories(interface_tests PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(interface_tests PRIVATE huff_test_data)
