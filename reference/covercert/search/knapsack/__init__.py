"""A lone knapsack row, whose LP is solved by sorting."""
