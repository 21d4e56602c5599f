"""Judge the work of other solvers."""
