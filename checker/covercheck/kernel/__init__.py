"""The kernel: the only code that turns a claim into a verified result.

`weights` evaluates a dual, `rules` walks a proof of a lower bound, and `claims` puts solution and
bound together. There is no input or output, no float and no search in here.
"""
