# Only the encoder's level 10 sorts suffixes. The target's property HUFF_DIVSUFSORT_USE tells how it
# gets libdivsufsort for that:
#
#   loaded   on first use, so that no program has to link it. See transforms/sorted/suffix_sorter.hpp.
#   linked   where the library is static, where the C library has no dlopen, or on request.
#   none     and then it refuses that level.
option(HUFF_WITH_DIVSUFSORT "Use libdivsufsort, if it is found, to write --max" ON)
option(HUFF_LINK_DIVSUFSORT "Link libdivsufsort, rather than load it on first use" OFF)

set_target_properties(huff PROPERTIES HUFF_DIVSUFSORT_USE none)
if(NOT HUFF_WITH_DIVSUFSORT)
  return()
endif()
find_path(DIVSUFSORT_INCLUDE_DIR divsufsort.h)
find_library(DIVSUFSORT_LIBRARY divsufsort)
if(NOT DIVSUFSORT_INCLUDE_DIR OR NOT DIVSUFSORT_LIBRARY)
  message(STATUS "libdivsufsort was not found, so this huff will read --max but not write it")
  return()
endif()
target_include_directories(huff SYSTEM PRIVATE ${DIVSUFSORT_INCLUDE_DIR})

include(CheckCXXSymbolExists)
check_cxx_symbol_exists(dlopen dlfcn.h HUFF_LIBC_HAS_DLOPEN)
cmake_path(GET DIVSUFSORT_LIBRARY PARENT_PATH sorter_folder)
if(APPLE)
  set(sorter_name libdivsufsort.3.dylib)
else()
  set(sorter_name libdivsufsort.so.3)
endif()

if(HUFF_LINK_DIVSUFSORT OR NOT HUFF_LIBC_HAS_DLOPEN OR DIVSUFSORT_LIBRARY MATCHES "\\.a$"
   OR NOT EXISTS ${sorter_folder}/${sorter_name})
  set_target_properties(huff PROPERTIES HUFF_DIVSUFSORT_USE linked)
  target_compile_definitions(huff PRIVATE HUFF_LINK_DIVSUFSORT)
  # The exported target must not hold a path of this machine, so huff-config.cmake looks anew.
  target_link_libraries(huff PRIVATE $<BUILD_INTERFACE:${DIVSUFSORT_LIBRARY}>)
else()
  set_target_properties(huff PROPERTIES HUFF_DIVSUFSORT_USE loaded)
  target_compile_definitions(huff PRIVATE HUFF_LOAD_DIVSUFSORT
    HUFF_DIVSUFSORT_NAME="${sorter_name}" HUFF_DIVSUFSORT_FOLDER="${sorter_folder}")
endif()
