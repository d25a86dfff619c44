# Runs every check. The other workflows call it before they publish, and that covers pushes to main.
name: Test

on:
  push:
    branches-ignore: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - uses: actions/cache@v6
        with:
          path: ~/.cache/lidgpr
          key: test-${{ hashFiles('scripts/tools.sh', 'Cargo.lock') }}
          restore-keys: test-
      # A newer Rust brings new warnings, which would fail a change that did not cause them.
      - run: rustup toolchain install 1.95 --component clippy,rustfmt && rustup default 1.95
      - run: go install github.com/rhysd/actionlint/cmd/actionlint@v1.7.12 && echo "$HOME/go/bin" >>"$GITHUB_PATH"
      - run: .ci/run
