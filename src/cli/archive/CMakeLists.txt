# Only the headers: the library itself is loaded on first use. See libarchive.hpp.
find_package(LibArchive 3.3 REQUIRED)
target_include_directories(huff_cli SYSTEM PRIVATE ${LibArchive_INCLUDE_DIRS})
target_link_libraries(huff_cli PRIVATE ${CMAKE_DL_LIBS})

huff_cli_sources(archive
  archive_input.cpp
  command.cpp
  create.cpp
  exclusions.cpp
  extract.cpp
  file_content.cpp
  libarchive.cpp
  list.cpp
  member_names.cpp
  member_writer.cpp
  read_ahead.cpp
  selection.cpp
  tar_reader.cpp
  tar_source.cpp
  tar_writer.cpp
  target_folder.cpp
  tree_walk.cpp)
