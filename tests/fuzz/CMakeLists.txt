# tools/fuzz.sh builds and runs these.
add_library(huff_fuzz_support INTERFACE)
target_include_directories(huff_fuzz_support INTERFACE
  ${PROJECT_SOURCE_DIR}/tests ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(huff_fuzz_support INTERFACE huff::huff huff_reference huff_test_data)

add_executable(fuzz_seeds seeds.cpp)
target_link_libraries(fuzz_seeds PRIVATE huff_fuzz_support)
target_compile_definitions(fuzz_seeds PRIVATE HUFF_TESTDATA="${PROJECT_SOURCE_DIR}/testdata")

foreach(name decompress seek round_trip kernels tar_read tar_salvage tar_extract)
  add_executable(${name}_fuzzer ${name}_fuzzer.cpp)
  target_link_libraries(${name}_fuzzer PRIVATE huff_fuzz_support)
  target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
endforeach()
target_link_libraries(tar_read_fuzzer PRIVATE huff_tar)
target_link_libraries(tar_salvage_fuzzer PRIVATE huff_tar)
target_link_libraries(tar_extract_fuzzer PRIVATE huff_commands)
