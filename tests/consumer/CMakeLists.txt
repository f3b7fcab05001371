# An outside project that uses both libraries: installed, or fetched if HUFF_REPOSITORY is given.
cmake_minimum_required(VERSION 3.20)
project(consumer LANGUAGES C CXX)

if(HUFF_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(huff GIT_REPOSITORY ${HUFF_REPOSITORY} GIT_TAG ${HUFF_COMMIT})
  FetchContent_MakeAvailable(huff)
else()
  find_package(huff 1.0 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE huff::huff)

add_executable(static_consumer main.cpp)
target_link_libraries(static_consumer PRIVATE huff::huff)
target_link_options(static_consumer PRIVATE -static)

add_executable(c_consumer main.c)
target_link_libraries(c_consumer PRIVATE huff::c)
