# CPack runs this on the staged files. For the .deb, it adds what Debian's policy asks for.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()
set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)
set(manuals ${share}/man/man1)

function(compress_in_place file)
  execute_process(COMMAND gzip --best --no-name ${file} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

if(EXISTS ${manuals}/huff.1)
  file(GLOB aliases ${manuals}/*.1)
  list(REMOVE_ITEM aliases ${manuals}/huff.1)
  foreach(alias ${aliases})
    file(REMOVE ${alias})
    file(CREATE_LINK huff.1.gz ${alias}.gz SYMBOLIC)
  endforeach()
  compress_in_place(${manuals}/huff.1)
endif()

configure_file(${CMAKE_CURRENT_LIST_DIR}/lintian-overrides ${share}/lintian/overrides/huff
  COPYONLY NO_SOURCE_PERMISSIONS)
configure_file(${CMAKE_CURRENT_LIST_DIR}/changelog ${share}/doc/huff/changelog
  COPYONLY NO_SOURCE_PERMISSIONS)
compress_in_place(${share}/doc/huff/changelog)
