name: Replicate on the full corpora

# A hosted runner has 6 hours a job and 14 GB of disk. That leaves out Albadr's chapter, since
# Coswara needs 30 GB and CoronaHack an account, and it leaves out --all.
on: workflow_dispatch

permissions:
  contents: read

jobs:
  replicate:
    runs-on: ubuntu-latest
    timeout-minutes: 355
    strategy:
      fail-fast: false
      matrix:
        chapter: [awais2023, erdogan2021, hussain2024, tessema2025]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: make .venv/installed
      - run: .venv/bin/coughbook replicate ${{ matrix.chapter }} --data data --out _build/replicated
      # Virufy's licence does not let us pass on the names of its recordings.
      - run: rm -f _build/replicated/erdogan2021/{predictions,excluded}.csv
      - uses: actions/upload-artifact@v7
        with:
          name: results-${{ matrix.chapter }}
          path: _build/replicated

  book:
    if: ${{ !cancelled() }}
    needs: replicate
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - uses: actions/download-artifact@v8
        with:
          pattern: results-*
          merge-multiple: true
          path: _build/replicated
      - run: make .venv/installed
      - run: .venv/bin/coughbook build --no-run --results _build/replicated
      - uses: actions/upload-artifact@v7
        with:
          name: book
          path: _build/html
