# On a tag such as v0.2.0, makes and tries the release for each system, and publishes it on GitHub.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    uses: ./.github/workflows/test.yml

  # The page is the same on every system, so it is built once.
  site:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - name: Check that the tag is the version
        run: grep -qxF "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: rustup default 1.95
      - run: scripts/build
      - uses: actions/upload-artifact@v6
        with:
          name: site
          path: dist

  build:
    needs: site
    strategy:
      matrix:
        include:
          # A program needs a C library as new as the one that it was built with, so this is an old system.
          - system: ubuntu-22.04
          - { system: macos-latest, options: --no-browser }
          - { system: windows-latest, options: --no-browser }
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/download-artifact@v7
        with:
          name: site
          path: dist
      - run: rustup default 1.95
      - run: scripts/release --site dist
      - run: scripts/test-release ${{ matrix.options }}
      - uses: actions/upload-artifact@v6
        with:
          name: release-${{ matrix.system }}
          path: release

  publish:
    needs: [test, build]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v7
        with:
          pattern: release-*
          path: systems
      - name: Keep one copy of the files that every system makes
        run: |
          mkdir release
          for system in windows macos ubuntu; do cp systems/release-"$system"-*/* release; done
          cd release
          sha256sum lidgpr-* LICENSE THIRD-PARTY-LICENSES.txt >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" release/* --verify-tag --notes-file CHANGELOG.md
        env:
          GH_TOKEN: ${{ github.token }}
