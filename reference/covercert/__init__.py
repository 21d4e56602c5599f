"""Takazawa's approximation algorithms for covering problems, with checked certificates."""

from covercert.result import Result
from covercert.runs import Run, Step
from covercert.solver import solve
from covercheck import InputError, Instance, __version__, read

__all__ = ["InputError", "Instance", "Result", "Run", "Step", "__version__", "read", "solve"]
