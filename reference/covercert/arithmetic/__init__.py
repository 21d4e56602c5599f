"""The solver's own exact arithmetic on solutions and duals.

The checker works all of this out for itself. It is written again here on purpose, so that one slip
cannot sit on both sides.
"""
