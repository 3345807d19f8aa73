"""How much may be read. Each limit is well above real use, and is stated in docs/extracts.md."""

MB = 2**20
GB = 2**30

EXTRACT_BYTES = 2 * GB
"""The files of one extract, as they are supplied."""
UNPACKED_BYTES = 4 * GB
"""What one zip, workbook or compressed table holds."""
FILES = 10_000
"""In an extract, or in one zip or workbook."""
ROWS = 10_000_000
COLUMNS = 20_000
CELLS = 250_000_000
"""A table's rows times the columns that are read from it."""
READING_SECONDS = 1800.0
READING_MEMORY = 8 * GB
"""For one file in any format but delimited text; and on the server, for one check of a whole extract."""

PLAN_BYTES = 2 * MB
PLAN_DEPTH = 50

SQL_SECONDS = 120.0
SQL_MEMORY = 8 * GB


def in_words(size: int) -> str:
    return f"{size / GB:.3g} GB" if size >= GB else f"{size / MB:.4g} MB"
