"""Linear programming: floats from HiGHS that propose, and exact arithmetic that decides."""
