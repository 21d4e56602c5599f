"""What `solve` and `audit` return: the checker's verdict, with the certificate that earned it."""

import json
import os
from dataclasses import dataclass, field
from typing import Any

from covercert import emit
from covercert.runs import Run
from covercheck import Instance, Verdict, report, verify
from covercheck.certificate import Claim
from covercheck.exact import show
from covercheck.files import write_atomically


@dataclass(frozen=True, kw_only=True)
class Result(Verdict):
    """A `Verdict`, whose status may also be "undecided" when a limit came first.

    `data` is the certificate, byte for byte as it was checked. `run` has the picks and duals of a
    0-1 algorithm. `guesses` is how many guesses an enumeration ran, and how many there are.
    """

    instance: Instance = field(repr=False)
    data: bytes = field(repr=False)
    run: Run | None = field(default=None, repr=False)
    guesses: tuple[int, int] | None = field(default=None, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)

    @property
    def certificate(self) -> dict[str, Any]:
        """A fresh copy of the certificate, as parsed JSON."""
        document: dict[str, Any] = json.loads(self.data)
        return document

    def save(self, path: str | os.PathLike[str]) -> None:
        write_atomically(path, self.data)

    def to_json(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        guesses = self.guesses and {"run": show(self.guesses[0]), "total": show(self.guesses[1])}
        return report.as_json(self.instance, self) | {"guesses": guesses, "notes": list(self.notes)}

    def __str__(self) -> str:
        return report.as_text(self.instance, self, self.notes)


def checked(instance: Instance, claim: Claim) -> Result:
    """Write the claim out and have the checker read it back. The status may be "rejected"."""
    data = emit.dumps(instance, claim)
    return Result(**vars(verify(instance, data)), instance=instance, data=data)
