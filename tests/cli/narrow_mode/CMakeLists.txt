# The layer for the operating system must compile where mode_t is narrower than an int, as on macOS.
# bits/typesizes.h makes it so under glibc.
get_target_property(sources huff_os SOURCES)
set(includes "#include <sys/types.h>\nstatic_assert(sizeof(mode_t) == 2);\n")
foreach(source IN LISTS sources)
  string(APPEND includes "#include \"os/${source}\"\n")
endforeach()
file(CONFIGURE OUTPUT mode_users.cpp CONTENT "${includes}")

add_test(NAME narrow_mode COMMAND_EXPAND_LISTS
  COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -Werror=narrowing
    -isystem ${CMAKE_CURRENT_SOURCE_DIR}
    "-I$<JOIN:$<TARGET_PROPERTY:huff_os,INCLUDE_DIRECTORIES>,;-I>"
    ${CMAKE_CURRENT_BINARY_DIR}/mode_users.cpp)
