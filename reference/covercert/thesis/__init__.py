"""The algorithms of the thesis, made fast. `covercert.plain` has the 0-1 ones step by step."""
