# Save as .github/workflows/fscreen.yml, and set the repository variable FSCREEN_GIT_URL.
name: fscreen
on: [push, pull_request]
permissions:
  contents: read
jobs:
  audit:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install "fscreen-cli[documents] @ git+$FSCREEN_GIT_URL"
        env:
          FSCREEN_GIT_URL: ${{ vars.FSCREEN_GIT_URL }}
      - run: fscreen batch manuscript/ --p-only --format github --fail-on overturned,mismatch
