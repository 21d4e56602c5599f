"""What `solve` returns: the checker's verdict, with the certificate that earned it."""

import json
import os
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from covercert.certifying.encode import encode
from covercert.thesis.runs import Run
from covercheck import InputError, Instance, Verdict, verify
from covercheck.certificate import Claim
from covercheck.exact import show
from covercheck.files import write_atomically
from covercheck.reports.json_object import as_json
from covercheck.reports.text import as_text

V = TypeVar("V", bound=Verdict)


@dataclass(frozen=True, kw_only=True)
class Result(Verdict):
    """A `covercheck.Verdict` together with its certificate. `print` shows it as the command does.

    Its status may also be "undecided", when a time limit or Ctrl-C came first. Cost and bound are
    verified then too.

    Attributes:
        instance: The problem.
        data: The certificate, byte for byte as it was checked.
        run: The picks and duals of a 0-1 algorithm.
        guesses: How many guesses an enumeration ran, and how many there are.
        notes: Remarks for a reader.

    Example:
        >>> from covercert import solve
        >>> result = solve(Instance([2, 3], edges=[(0, 1)]), "primal-dual")
        >>> result.solution, result.run.picks, result.certificate["bound"]
        ({'0': 1}, (0,), '2')
    """

    instance: Instance = field(repr=False)
    data: bytes = field(repr=False)
    run: Run | None = field(default=None, repr=False)
    guesses: tuple[int, int] | None = field(default=None, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)

    @property
    def certificate(self) -> dict[str, Any]:
        """A fresh copy of the certificate, as parsed JSON. It is empty if there is none."""
        document: dict[str, Any] = json.loads(self.data or b"{}")
        return document

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate to a file, whole or not at all.

        Raises:
            InputError: If the file cannot be written, or there is no certificate.

        Example:
            >>> from covercert import solve
            >>> edge = Instance([2, 3], edges=[(0, 1)])
            >>> solve(edge).save("edge.cert.json")
            >>> verify(edge, "edge.cert.json").status
            'verified'
        """
        if not self.data:
            raise InputError("this result has no certificate to write", os.fspath(path))
        write_atomically(path, self.data)

    def to_json(self) -> dict[str, Any]:
        """The object that `--json` prints, in which every number is a string.

        Example:
            >>> from covercert import solve
            >>> solve(Instance(["1/2", 3], edges=[(0, 1)])).to_json()["cost"]
            '1/2'
        """
        guesses = None
        if self.guesses is not None:
            ran, total = self.guesses
            guesses = {"run": show(ran), "total": show(total)}
        return as_json(self.instance, self) | {"guesses": guesses, "notes": list(self.notes)}

    def __str__(self) -> str:
        return as_text(self.instance, self, self.notes)


def checked(instance: Instance, claim: Claim) -> Result:
    """Write the claim out and have the checker read it back. The status may be "rejected"."""
    data = encode(instance, claim)
    return extended(verify(instance, data), Result, instance=instance, data=data)


def extended(verdict: Verdict, subclass: type[V], **more: Any) -> V:
    """The same verdict as one of a subclass: what `dataclasses.replace` is within a class."""
    inherited = {field.name: getattr(verdict, field.name) for field in fields(verdict)}
    return subclass(**inherited | more)
