# The C interface: a shared library, linked from the static library's objects.
set(kind SHARED)
if(EMSCRIPTEN)
  set(kind STATIC) # A WebAssembly module holds all of its code.
endif()
add_library(huff_c ${kind} huff.cpp status.cpp transfer.cpp)
add_library(huff::c ALIAS huff_c)
target_include_directories(huff_c
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(huff_c PRIVATE huff::huff)
# The interface only grows, so its number stays 1 whatever the release.
set_target_properties(huff_c PROPERTIES EXPORT_NAME c SOVERSION 1 VERSION 1.${PROJECT_VERSION})
set_target_properties(huff_c PROPERTIES UNITY_BUILD ${HUFF_UNITY_BUILD})
if(kind STREQUAL "SHARED")
  huff_export_only(huff_c huff_)
endif()

# Another project builds it only by using it.
if(NOT HUFF_TOP_LEVEL AND NOT HUFF_INSTALL)
  set_target_properties(huff_c PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
