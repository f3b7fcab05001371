# The C interface: a shared library, linked from the static library's objects.
add_library(huff_c SHARED huff.cpp status.cpp transfer.cpp)
add_library(huff::c ALIAS huff_c)
target_include_directories(huff_c
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(huff_c PRIVATE huff::huff)
# The interface only grows, so its number stays 1 whatever the release.
set_target_properties(huff_c PROPERTIES EXPORT_NAME c SOVERSION 1 VERSION 1.${PROJECT_VERSION})

if(APPLE)
  target_link_options(huff_c PRIVATE LINKER:-exported_symbol,_huff_*)
else()
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  target_link_options(huff_c PRIVATE LINKER:--version-script=${exports})
  set_target_properties(huff_c PROPERTIES LINK_DEPENDS ${exports})
endif()

# Another project builds it only by using it.
if(NOT HUFF_TOP_LEVEL AND NOT HUFF_INSTALL)
  set_target_properties(huff_c PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
