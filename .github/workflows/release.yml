# This workflow has not run yet. It keeps what it builds as artifacts, and publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # Linux binaries are static, so that they need no particular C library.
        include:
          - { os: ubuntu-latest, binary: x86_64-unknown-linux-musl }
          - { os: ubuntu-24.04-arm, binary: aarch64-unknown-linux-musl }
          - { os: macos-latest, binary: aarch64-apple-darwin }
          - { os: macos-15-intel, binary: x86_64-apple-darwin }
          - { os: windows-latest, binary: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"

      # First, since on Linux it builds in a container.
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --out dist
          manylinux: auto
          rust-toolchain: "1.95"

      - name: Build the binary
        env:
          TARGET: ${{ matrix.binary }}
          NAME: sweepguard${{ matrix.suffix }}
          CARGO_TARGET_DIR: binary
        run: |
          rustup toolchain install 1.95 --profile minimal --target "$TARGET"
          cargo build --release --locked -p planner-cli --target "$TARGET"
          mkdir archive
          cp "binary/$TARGET/release/$NAME" README.md LICENSE-* archive/
          cp crates/sweep-maps/src/coordinates/epsg/NOTICE.md archive/
          tar -czf "sweepguard-$TARGET.tar.gz" -C archive .

      - name: Test the wheel against the binary
        env:
          SWEEPGUARD: ${{ github.workspace }}/archive/sweepguard${{ matrix.suffix }}
        run: |
          python -m pip install dist/*.whl -r crates/sweepguard-python/requirements-dev.txt
          python -m pytest

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.binary }}
          path: |
            dist/*.whl
            sweepguard-*.tar.gz
          if-no-files-found: error

  sdist:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
          rust-toolchain: "1.95"
      - uses: actions/upload-artifact@v4
        with:
          name: sdist
          path: dist/*.tar.gz
          if-no-files-found: error
