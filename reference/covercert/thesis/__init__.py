"""The eight algorithms of the thesis, one file each under its chapter.

Each file has the algorithm twice: first as the thesis states it, step by step, and then as `fast`,
which makes the same picks and duals and adds a proof. The plain versions need only `notation`. The
fast ones share the `engines`. `choice` says which applies to an instance, and `dispatch` runs it.
"""
