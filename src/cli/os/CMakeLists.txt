# The layer for the operating system. See result.hpp.
huff_cli_library(huff_os
  acl.cpp
  metadata.cpp
  paths.cpp
  temporary_name.cpp)
target_link_libraries(huff_os PRIVATE huff_text Threads::Threads)

if(WIN32)
  target_sources(huff_os PRIVATE
    windows/accounts.cpp
    windows/attributes.cpp
    windows/console.cpp
    windows/console_text.cpp
    windows/file.cpp
    windows/folder.cpp
    windows/interrupts.cpp
    windows/lock.cpp
    windows/names.cpp
    windows/native_path.cpp
    windows/opening.cpp
    windows/paths.cpp
    windows/process.cpp
    windows/result.cpp
    windows/status.cpp
    windows/text.cpp
    windows/traits.cpp
    windows/transfer.cpp
    windows/wide_text.cpp)
  target_link_libraries(huff_os PRIVATE ntdll)
else()
  target_sources(huff_os PRIVATE
    posix/accounts.cpp
    posix/attributes.cpp
    posix/console.cpp
    posix/file.cpp
    posix/folder.cpp
    posix/heap.cpp
    posix/interrupts.cpp
    posix/lock.cpp
    posix/names.cpp
    posix/paths.cpp
    posix/process.cpp
    posix/result.cpp
    posix/status.cpp
    posix/text.cpp
    posix/traits.cpp
    posix/xattrs.cpp)
  target_compile_definitions(huff_os PRIVATE _FILE_OFFSET_BITS=64)
endif()

if(HUFF_STANDALONE)
  # The file is the same for every target. The script needs a POSIX C library, so a build on
  # Windows itself has to be given one that was written elsewhere.
  set(HUFF_CHARACTER_CLASSES ${CMAKE_CURRENT_BINARY_DIR}/character_classes.cpp
    CACHE FILEPATH "The output of tools/character_classes.py, which is run if that is missing")
  if(NOT EXISTS ${HUFF_CHARACTER_CLASSES})
    find_package(Python3 REQUIRED COMPONENTS Interpreter)
    execute_process(
      COMMAND ${Python3_EXECUTABLE} ${PROJECT_SOURCE_DIR}/tools/character_classes.py ${HUFF_CHARACTER_CLASSES}
      COMMAND_ERROR_IS_FATAL ANY)
  endif()
  target_sources(huff_os PRIVATE builtin_locale.cpp ${HUFF_CHARACTER_CLASSES})
  target_compile_definitions(huff_os PRIVATE HUFF_STANDALONE)
else()
  target_sources(huff_os PRIVATE posix/locale.cpp posix/shared_library.cpp)
  target_link_libraries(huff_os PRIVATE ${CMAKE_DL_LIBS})
endif()
