# Streams: everything around and above a chunk's blocks. Each group uses only those before it.
target_sources(huff PRIVATE
  input.cpp

  threads/control_groups.cpp
  threads/cpu_quota.cpp
  threads/memory_limit.cpp
  threads/cores.cpp
  threads/helper_thread.cpp
  threads/thread_pool.cpp
  threads/pipeline.cpp

  framing/headers.cpp
  framing/trailer.cpp

  far/copies.cpp
  far/ring.cpp
  far/copy_writer.cpp
  far/anchors.cpp
  far/search.cpp
  far/finder.cpp

  workspace.cpp

  write/settings.cpp
  write/chunk_encoder.cpp
  write/framer.cpp
  write/stream_writer.cpp
  write/compress.cpp
  write/single_tree.cpp

  read/foreign.cpp
  read/chunk.cpp
  read/cited/allocator.cpp
  read/cited/fetch.cpp
  read/cited/cache.cpp
  read/cited/lookahead.cpp
  read/cited/sources.cpp
  read/cited/window.cpp
  read/chunk_assembler.cpp
  read/output.cpp
  read/scanner.cpp
  read/directory.cpp
  read/stream_reader.cpp
  read/batch_reader.cpp
  read/decompress.cpp
  read/range.cpp
  read/info.cpp

  append.cpp

  salvage/damaged_source.cpp
  salvage/chunk_checker.cpp
  salvage/finding_list.cpp
  salvage/finder.cpp
  salvage/grouping.cpp
  salvage/chunk_map.cpp
  salvage/restorer.cpp
  salvage/salvage.cpp)
