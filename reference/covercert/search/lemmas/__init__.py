"""Inequalities that the rows imply, each with its proof by rule 6. One module a family."""
