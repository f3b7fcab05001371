# The executable's sources that handle modes must compile where mode_t is narrower than an int, as
# on macOS. bits/typesizes.h makes it so under glibc.
get_target_property(sources huff_cli SOURCES)
set(includes "#include <sys/types.h>\nstatic_assert(sizeof(mode_t) == 2);\n")
foreach(source IN LISTS sources)
  get_filename_component(source ${source} ABSOLUTE BASE_DIR ${PROJECT_SOURCE_DIR}/src/cli)
  file(STRINGS ${source} uses REGEX "mode_t|st_mode|[.>]mode[^_]")
  if(uses)
    string(APPEND includes "#include \"${source}\"\n")
  endif()
endforeach()
file(CONFIGURE OUTPUT mode_users.cpp CONTENT "${includes}")

add_test(NAME narrow_mode COMMAND_EXPAND_LISTS
  COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -Werror=narrowing
    -isystem ${CMAKE_CURRENT_SOURCE_DIR}
    "-I$<JOIN:$<TARGET_PROPERTY:huff_cli,INCLUDE_DIRECTORIES>,;-I>"
    ${CMAKE_CURRENT_BINARY_DIR}/mode_users.cpp)
