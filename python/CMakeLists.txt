# The Python package's native module, with the library linked into it. setup.py builds this too.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter Development.Module)

Python3_add_library(huff_python MODULE WITH_SOABI
  native/buffers.cpp
  native/byte_queue.cpp
  native/fed_decoder.cpp
  native/incremental.cpp
  native/interpreter.cpp
  native/module.cpp
  native/options.cpp
  native/original_data.cpp
  native/reader.cpp
  native/view.cpp
  native/writer.cpp)
target_link_libraries(huff_python PRIVATE huff::huff)

set_target_properties(huff_python PROPERTIES
  OUTPUT_NAME _native
  LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/huff
  UNITY_BUILD ${HUFF_UNITY_BUILD})
huff_export_only(huff_python PyInit_)

# With these beside the module, the package can be imported from the build folder.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} huff/*.py)
foreach(source ${sources})
  configure_file(${source} ${source} COPYONLY)
endforeach()

if(HUFF_TOP_LEVEL AND BUILD_TESTING)
  # The tests that are left out need an installed package, for its entry point.
  add_test(NAME python_tests
    COMMAND Python3::Interpreter -B -m pytest --quiet --ignore tests/python/installed
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python_tests PROPERTIES ENVIRONMENT PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR})
endif()
