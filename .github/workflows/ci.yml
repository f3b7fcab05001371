name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    # Other versions of clang-format judge differently.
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

  # A release is built on Debian, whose sources it compiles.
  executables:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 45
    env:
      TARGETS: ${{ github.ref_type == 'tag' && 'linux-x86_64 linux-aarch64 macos-aarch64' || '' }}
    steps:
      - name: Install git
        run: apt-get update && apt-get install --yes git ca-certificates bzip2
      - uses: actions/checkout@v6
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - name: Build for Windows, and on a tag for every system
        run: echo "windows-x86_64 $TARGETS" | xargs ./dev release
      - uses: actions/upload-artifact@v4
        with:
          name: release-executables
          path: build/release/huff-*

  windows:
    needs: executables
    runs-on: windows-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v4
        with:
          name: release-executables
      - name: Test the released huff.exe
        shell: bash
        run: |
          unzip -j huff-*-windows-x86_64.zip '*/huff.exe'
          python -m pip install pytest
          HUFF_UNDER_TEST=$(cygpath --windows "$PWD/huff.exe") python -m pytest tests/windows

  macos-release:
    if: github.ref_type == 'tag'
    needs: executables
    runs-on: macos-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v4
        with:
          name: release-executables
      - name: Try the released executable
        run: |
          mkdir unpacked
          tar -xf huff-*-macos-aarch64.tar.gz -C unpacked --strip-components=1
          unpacked/huff t testdata/good-*.huff
          unpacked/huff a --max src.tar.huff src
          unpacked/huff x src.tar.huff -C restored
          diff -r src restored/src

  wheels:
    if: github.ref_type == 'tag'
    strategy:
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    container: debian:12
    timeout-minutes: 45
    steps:
      - name: Install git
        run: apt-get update && apt-get install --yes git ca-certificates bzip2
      - uses: actions/checkout@v6
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - name: Build and test a wheel for each Python
        run: |
          for version in 3.10 3.11 3.12 3.13 3.14 3.15; do
            micromamba create --yes --override-channels --channel conda-forge --prefix "/tmp/$version" \
              "python=$version" pip setuptools wheel numpy pytest
            python=/tmp/$version/bin/python
            ./dev release "wheel=$python"
            "$python" -m pip install --no-index --find-links build/release huff
            "$python" -m pytest --ignore tests/python/installed
          done
      - uses: actions/upload-artifact@v4
        with:
          name: release-wheels-${{ matrix.runner }}
          path: build/release/huff-*

  web:
    if: github.ref_type == 'tag'
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 20
    steps:
      - name: Install git
        run: apt-get update && apt-get install --yes git ca-certificates bzip2
      - uses: actions/checkout@v6
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - name: Build the npm package and huff.html
        run: ./dev web
      - uses: actions/upload-artifact@v4
        with:
          name: release-web
          path: build/web/*

  draft-release:
    if: github.ref_type == 'tag'
    needs: [linux, macos, windows, macos-release, wheels, web]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: release-*
          merge-multiple: true
      - name: Attach the files to a draft
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum huff* > SHA256SUMS
          gh release create --draft --verify-tag "$GITHUB_REF_NAME" huff* SHA256SUMS
