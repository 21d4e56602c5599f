"""The user's own problem, and its translation to a covering problem and back.

A `program` is the model as a file states it. `translation` turns it into a covering problem in two
steps, the `recognition` of its `shape` and the `assembly`, and leaves an `origin`: the map in each
direction. Every solution is mapped back and judged by `evaluation` on the program itself, so a slip
in the translation cannot make an infeasible one pass. That the translation loses no optimum is
trusted, and tested against brute force.
"""
