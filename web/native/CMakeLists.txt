# huff.wasm: the C interface, with none of Emscripten's JavaScript around it. web/package/module.ts
# declares what it exports, and provides what it imports.
add_executable(huff_wasm original_size.cpp)
target_include_directories(huff_wasm PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(huff_wasm PRIVATE huff::c huff::huff)
set_target_properties(huff_wasm PROPERTIES OUTPUT_NAME huff SUFFIX .wasm)

set(exports
  malloc
  free
  huff_status_message
  huff_context_create
  huff_context_free
  huff_context_set
  huff_context_compress_stream
  huff_context_decompress_stream
  huff_web_original_size)
list(TRANSFORM exports PREPEND _)
list(JOIN exports , exports)
target_link_options(huff_wasm PRIVATE --no-entry -sSTANDALONE_WASM -sEXPORTED_FUNCTIONS=${exports}
  -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB
  # With the stack at the start of memory, an overflow traps rather than overwrite data.
  -sSTACK_SIZE=256KB -Wl,--stack-first)
