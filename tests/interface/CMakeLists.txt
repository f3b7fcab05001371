# How the library meets the program around it: contexts, pipes, signals, CPU quotas and C.
huff_add_test(interface_tests
  c_test.cpp
  context_test.cpp
  cpu_quota_test.cpp
  framing_test.cpp
  host_test.cpp
  stall_test.cpp)
target_include_directories(interface_tests PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(interface_tests PRIVATE huff::c huff_test_data)
if(NOT CMAKE_CROSSCOMPILING)
  add_test(NAME fork_test COMMAND interface_tests [fork])
endif()

# Programs written against the releases.
foreach(program api_1_0 api_2_0 api_3_0 abi_2_0 abi_3_0)
  add_executable(${program} ${program}.cpp)
  target_compile_options(${program} PRIVATE -Og)
  add_test(NAME ${program} COMMAND ${program})
endforeach()
target_link_libraries(api_1_0 PRIVATE huff::huff)
target_link_libraries(api_2_0 PRIVATE huff::huff)
target_link_libraries(api_3_0 PRIVATE huff::huff)
target_link_libraries(abi_2_0 PRIVATE huff::c)
target_link_libraries(abi_3_0 PRIVATE huff::c)
# C has no can_compress, so the program must be told when level 10 is rightly refused.
get_target_property(divsufsort_use huff HUFF_DIVSUFSORT_USE)
if(divsufsort_use STREQUAL "none")
  target_compile_definitions(abi_3_0 PRIVATE HUFF_WITHOUT_DIVSUFSORT)
endif()

# It replaces operator new, so it is a program of its own. It has the C interface linked in, since
# the shared library hides the memory that it keeps.
huff_add_test(out_of_memory_test out_of_memory_test.cpp $<TARGET_OBJECTS:huff_c>)
target_include_directories(out_of_memory_test PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(out_of_memory_test PRIVATE huff_test_data)
