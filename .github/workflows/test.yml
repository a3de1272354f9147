name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.part }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        part: [lint, unit, live]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
          check-latest: true
      - name: Allow the network namespace that keeps Home Assistant offline
        if: matrix.part == 'live'
        run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: script/test ${{ matrix.part }}
        env:
          CHROMIUM: google-chrome
