"""Takazawa's approximation algorithms for covering problems, with checked certificates."""

from covercert.auditing.audit import Audit, audit
from covercert.auditing.hunt import hunt
from covercert.result import Result
from covercert.runs import Run, Step
from covercert.solver import solve
from covercheck import InputError, Instance, __version__, read

__all__ = [
    "Audit",
    "InputError",
    "Instance",
    "Result",
    "Run",
    "Step",
    "__version__",
    "audit",
    "hunt",
    "read",
    "solve",
]
