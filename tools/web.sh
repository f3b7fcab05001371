# shellcheck shell=bash
# The tools for web/, which come from conda-forge and npm, and the build of its WebAssembly.
# shellcheck source=tools/standalone.sh
source "$(dirname "${BASH_SOURCE[0]}")/standalone.sh"

web=$root/build-web

# Puts a Node.js that runs TypeScript first in the PATH, and installs what web/package-lock.json lists.
use_node() {
  local installed=$root/web/node_modules/.package-lock.json
  PATH=$web/node/bin:$PATH
  mkdir -p "$web"
  (
    # Two steps of CI may get here at once.
    flock 9
    from_conda_forge "$web/node" nodejs=24
    [[ $installed -nt $root/web/package-lock.json ]] ||
      quietly npm ci --ignore-scripts --prefix "$root/web"
  ) 9>"$web/lock"
}

# Puts Emscripten into the PATH. Sets `emscripten` to its folder, and `toolchain` to CMake's options.
use_emscripten() {
  from_conda_forge "$web/emscripten" emscripten=4.0.9
  # That package comes with a Binaryen that is too old for its -O3, and admits no other beside it.
  from_conda_forge "$web/binaryen" binaryen=121
  export EM_BINARYEN_ROOT=$web/binaryen
  PATH=$web/emscripten/bin:$PATH
  emscripten=$(em-config EMSCRIPTEN_ROOT)
  toolchain=(-DCMAKE_TOOLCHAIN_FILE="$emscripten/cmake/Modules/Platform/Emscripten.cmake")
}

# build_wasm CMAKE_OPTION...: leaves huff.wasm in $standalone/wasm32/cmake.
build_wasm() {
  local folder=$standalone/wasm32
  need python3
  use_emscripten
  fetch_sources
  build_dependency wasm32 libdivsufsort divsufsort -DBUILD_SHARED_LIBS=OFF -DBUILD_EXAMPLES=OFF
  configure "$folder/cmake" "${toolchain[@]}" -DCMAKE_CXX_FLAGS='-fwasm-exceptions -msimd128' \
    -DHUFF_BUILD_WEB=ON -DHUFF_BUILD_CLI=OFF -DBUILD_TESTING=OFF -DHUFF_INSTALL=OFF \
    -DXXHASH_INCLUDE_DIR=/usr/include -DDIVSUFSORT_INCLUDE_DIR="$folder/libdivsufsort/include" \
    -DDIVSUFSORT_LIBRARY="$folder/libdivsufsort/lib/libdivsufsort.a" "$@"
  build "$folder/cmake" huff_wasm
}
