"""Limits on input, far above real use. docs/inputs.md lists them."""

MEGABYTE = 2**20

FILE_BYTES = 200 * MEGABYTE
DOCUMENT_BYTES = 50 * MEGABYTE  # YAML, JSON, markup and software output, which are held as trees
DATA_BYTES = 4096 * MEGABYTE
UNPACKED_BYTES = 500 * MEGABYTE
NESTING = 40
ALIAS_NODES = 1_000_000
GROUPS = 200
TESTS = 20_000
COLUMNS = 20_000
TABLES = 2_000  # in a LaTeX file
TABLE_CELLS = 1_000_000
SHEET_CELLS = 50_000_000
COUNT = 10**12
