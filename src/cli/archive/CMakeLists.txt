# Only the headers: the library itself is loaded on first use. See libarchive.hpp.
find_package(LibArchive 3.3 REQUIRED)
target_include_directories(huff_cli SYSTEM PRIVATE ${LibArchive_INCLUDE_DIRS} ${XXHASH_INCLUDE_DIR})
target_link_libraries(huff_cli PRIVATE ${CMAKE_DL_LIBS})

# The name that the library has at run time, which is among its strings.
list(GET LibArchive_LIBRARIES 0 library)
set(run_time_name "libarchive[.a-z]*\\.[0-9]+(\\.dylib)?$")
file(STRINGS "${library}" found REGEX "${run_time_name}" LIMIT_COUNT 1)
string(REGEX MATCH "${run_time_name}" name "${found}")
if(NOT name)
  get_filename_component(name "${library}" NAME)
endif()
target_compile_definitions(huff_cli PRIVATE HUFF_LIBARCHIVE_NAME="${name}")

huff_cli_sources(archive
  acl.cpp
  command.cpp
  exclusions.cpp
  extended_attributes.cpp
  glob.cpp
  header_block.cpp
  libarchive.cpp
  local_accounts.cpp
  member_names.cpp
  name_table.cpp
  open_folder.cpp
  raw_headers.cpp
  comparing/disk_comparison.cpp
  comparing/latest_members.cpp
  comparing/metadata.cpp
  creating/archive_lock.cpp
  creating/archive_name.cpp
  creating/create.cpp
  creating/file_content.cpp
  creating/hard_links.cpp
  creating/named_paths.cpp
  creating/new_member.cpp
  creating/older_archive.cpp
  creating/same_access.cpp
  creating/tar_source.cpp
  creating/tar_writer.cpp
  creating/tree_walk.cpp
  creating/unchanged_files.cpp
  extracting/attribute_policy.cpp
  extracting/attributes.cpp
  extracting/chosen_members.cpp
  extracting/extract.cpp
  extracting/member_writer.cpp
  extracting/target_folder.cpp
  extracting/to_folder.cpp
  extracting/to_stdout.cpp
  extracting/work_queue.cpp
  reading/archive_input.cpp
  reading/list.cpp
  reading/member.cpp
  reading/member_content.cpp
  reading/selection.cpp
  reading/tar_reader.cpp
  reading/tar_buffer.cpp
  salvaging/damaged_tar.cpp
  salvaging/member_chains.cpp
  salvaging/salvaged_tar.cpp)
