"""Limits on instances and certificates alike, so that a small file cannot exhaust the machine."""

FILE_BYTES = 2**30
"""The size of a file, after decompression."""

EXPANSION = 100
SMALL_BYTES = 2**26
"""Beyond SMALL_BYTES, a compressed file may expand at most EXPANSION times."""

COUNT = 50_000_000
"""A count of rows, columns or entries that a header declares."""

UNLISTED = 2_000_000
"""Rows or columns that a header creates, beyond one for each character of the file."""

DIGITS = 1_000_000
"""The characters of one number."""

EXPONENT = 10_000
"""The magnitude of a decimal exponent."""

WORKSPACE_BYTES = 2**31
"""The longest number of a dual or a solution, times the places that it can reach."""
