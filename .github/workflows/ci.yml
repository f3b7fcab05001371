name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    # Other versions of clang-format and clang-tidy judge differently.
    container: debian:12
    timeout-minutes: 90
    steps:
      - name: Install git
        run: apt-get update && apt-get install --yes git ca-certificates bzip2
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - name: Run every check
        run: |
          git config --global --add safe.directory '*'
          .ci/run

  macos:
    runs-on: macos-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - name: Install the dependencies
        run: brew install catch2 cli11 fmt libarchive libdivsufsort xxhash
      # The executable's own tests need GNU tools and /proc, so it gets a round trip instead.
      - name: Build and test
        run: |
          cmake -S . -B build -DCMAKE_PREFIX_PATH="$(brew --prefix libarchive)"
          cmake --build build --parallel 3 \
            --target huff_cli library_tests interface_tests reference_tests
          ctest --test-dir build --output-on-failure --no-tests=error \
            --tests-regex '^(library|interface|reference)_tests$'
          build/huff a src.tar.huff src
          build/huff x src.tar.huff -C restored
          diff -r src restored/src
      # Homebrew's libraries are for one architecture, so this build does without libdivsufsort.
      - name: Build the libraries for both architectures
        run: |
          cmake -S . -B build-universal -DCMAKE_OSX_ARCHITECTURES='arm64;x86_64' \
            -DHUFF_BUILD_CLI=OFF -DBUILD_TESTING=OFF -DHUFF_WITH_DIVSUFSORT=OFF
          cmake --build build-universal --parallel 3
          lipo build-universal/src/c/libhuff_c.dylib -verify_arch arm64 x86_64
      - name: Install and test the Python package
        run: |
          python3 -m venv build-venv
          build-venv/bin/pip install . numpy pytest
          build-venv/bin/pytest --ignore tests/python/installed
