"""The model that a file states, and its translation to a covering problem."""
