name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  RepositoryUrl: ${{ github.server_url }}/${{ github.repository }}

jobs:
  # .ci/run installs Debian's packages, as root.
  linux:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    steps:
      - run: apt-get update && apt-get install -y ca-certificates curl git libicu72 python3
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The released commit is the baseline of package validation.
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: git config --global --add safe.directory '*' && bash .ci/run

  # Tests that need ClickHouse, Chromium or the public data are skipped here.
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: dotnet test
