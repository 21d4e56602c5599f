"""A certificate as a reader wants it.

`content` puts the `story` and the `tables` in order. `text` and `page` show them, the latter with
a `plot` of the run and a `drawing` of a small graph.
"""
