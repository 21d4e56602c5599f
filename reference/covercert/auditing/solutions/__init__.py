"""Other solvers' solutions and duals, from their files to our columns and rows."""
