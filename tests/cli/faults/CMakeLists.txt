add_library(huff_fault_shim MODULE shim.cpp)
target_link_libraries(huff_fault_shim PRIVATE ${CMAKE_DL_LIBS})
# It is loaded ahead of any sanitizer's runtime, so it cannot use one.
target_compile_options(huff_fault_shim PRIVATE -fno-sanitize=all)
target_link_options(huff_fault_shim PRIVATE -fno-sanitize=all LINKER:--as-needed)

huff_add_cli_test(cli_fault_tests
  append_access_test.cpp
  append_test.cpp
  archive_test.cpp
  bad_sector_test.cpp
  every_call_test.cpp
  file_system_test.cpp
  inject.cpp
  live_folder_test.cpp
  progress_test.cpp
  race_test.cpp
  trace_test.cpp)
target_link_libraries(cli_fault_tests PRIVATE huff_test_data)
add_dependencies(cli_fault_tests huff_fault_shim)
target_compile_definitions(cli_fault_tests PRIVATE HUFF_FAULT_SHIM="$<TARGET_FILE:huff_fault_shim>")
# It is long, and would otherwise start last and run alone.
set_tests_properties(cli_fault_tests PROPERTIES COST 500)
