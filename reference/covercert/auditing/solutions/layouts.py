"""The solution files that solvers write, read as names, values and a stated objective."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from xml.parsers import expat

from covercheck.errors import InputError, quote
from covercheck.exact import Number, number
from covercheck.plaindata import sequence
from covercheck.readers import jsontext
from covercheck.readers.scanner import Scanner, count


@dataclass
class Listing:
    """What a file says. `values` is by name, with the line of each; `items` is a bare list.

    `objective` keeps its digits, since they tell how far it was rounded.
    """

    layout: str
    values: dict[str, tuple[Number, int]] = field(default_factory=dict)
    items: list[tuple[object, int]] | None = None
    objective: object = None
    infeasible: bool = False

    def add(self, name: str, value: object, line: int) -> None:
        if name in self.values:
            raise InputError(f"{quote(name)} is given twice")
        self.values[name] = number(value), line

    def state(self, objective: object) -> None:
        number(objective)
        self.objective = objective


def from_data(data: object, layout: str = "json") -> Listing:
    """A list, a mapping of values, or a mapping with one of those under "solution"."""
    listing = Listing(layout)
    inner = data.get("solution") if isinstance(data, Mapping) else None
    if isinstance(data, Mapping) and isinstance(inner, Iterable) and not isinstance(inner, str):
        if "proof" in data:
            raise InputError("this is a certificate: check it with covercheck")
        if isinstance(data.get("original"), Mapping):  # covercert's output, in the file's terms
            return from_data(data["original"], layout)
        for key, stated in data.items():
            if stated is not None and re.fullmatch(
                "(?i)obj(ective)?_?(val(ue)?)?|cost|value", str(key)
            ):
                listing.state(stated)
        data = inner
    if isinstance(data, Mapping):
        for name, value in data.items():
            try:
                listing.add(str(name), unboxed(value), 0)
            except InputError as error:
                keys = ["solution", str(name)] if data is inner else [str(name)]
                raise error.within(*keys) from None
    else:
        if isinstance(data, set | frozenset):
            listing.layout, data = "names", sorted(data, key=str)
        items = sequence(data)
        listing.items = [(item, 0) for item in items]
    return listing


def unboxed(value: object) -> object:
    return int(bool(value)) if type(value).__name__ in ("bool", "bool_") else value


def _json(scanner: Scanner) -> Listing:
    return jsontext.load(scanner.text, "", from_data)


def _highs(scanner: Scanner) -> Listing:
    listing = Listing("highs")
    for words in scanner.lines():
        text = " ".join(words).lower()
        if text == "infeasible" and scanner.line < 4:  # the model's status, not the point's
            listing.infeasible = True
        if text == "none":
            break
        if words[0].lower() == "objective":
            listing.state(words[-1])
        if text.startswith("# columns ") and len(words) > 2:
            sparse = words[2].startswith("-")
            for _ in range(count(words[2].removeprefix("-"))):
                words = scanner.record("a column and its value")
                *name, value = words[:-1] if sparse and len(words) > 2 else words
                listing.add(" ".join(name), value, scanner.line)
            return listing
    if not listing.infeasible:
        raise InputError("the file holds no solution")
    return listing


def _named(scanner: Scanner) -> Listing:
    """SCIP, MIPLIB and Gurobi: `name value` lines, under headers that differ."""
    listing = Listing("name-value")
    for line in scanner.raw_lines():
        text = " ".join(line.split()).strip(",; ")
        if stated := re.match(r"(?i)(?:=obj=|(?:#\s*)?objective\s+value\s*[:=])\s*(\S+)", text):
            listing.state(stated[1])
        elif re.match(r"(?i)=infeas=|solution status:\s*infeasible\s*$", text):
            listing.infeasible = True
        elif text.lower() == "no solution available" and not listing.infeasible:
            raise InputError("the file holds no solution")
        elif text and not re.match(r"(?i)#|solution status:|no solution available", text):
            pair = re.fullmatch(r'"?(.*?[^ ,;="])"? ?[ ,;=] ?"?([^ ,;="]+)"?(?: ?\(obj:.*)?', text)
            if not pair:
                raise InputError(f"expected 'name value', found {quote(text)}")
            listing.add(pair[1], pair[2], scanner.line)
    return listing


def _cbc(scanner: Scanner) -> Listing:
    head = scanner.record("the status")
    listing = Listing("cbc", infeasible="infeasible" in " ".join(head).lower())
    listing.state(head[-1])
    for words in scanner.lines(lambda line: line.strip().removeprefix("**").split()):
        if len(words) not in (3, 4):
            raise InputError(f"expected 'index name value cost', found {quote(' '.join(words))}")
        if words[0] == "0" and listing.values:  # with all values printed, the rows come first
            listing.values.clear()
        listing.add(words[1], words[2], scanner.line)
    return listing


def _cplex(scanner: Scanner) -> Listing:
    listing, parser = Listing("cplex"), expat.ParserCreate("utf-8")

    def element(tag: str, attributes: dict[str, str]) -> None:
        scanner.line = parser.CurrentLineNumber
        if tag == "header" and "objectiveValue" in attributes:
            listing.state(attributes["objectiveValue"])
        if tag == "variable":
            listing.add(attributes.get("name", ""), attributes.get("value", ""), scanner.line)

    def doctype(*_: object) -> None:
        raise InputError(
            "a solution has no document type declaration", line=parser.CurrentLineNumber
        )

    parser.StartElementHandler, parser.StartDoctypeDeclHandler = element, doctype
    try:
        parser.Parse(scanner.text.lstrip().encode(errors="replace"), True)
    except expat.ExpatError as error:
        raise InputError(f"not valid XML: {error}", line=error.lineno) from None
    return listing


def _pace(scanner: Scanner) -> Listing:
    scanner.comments = ("c", "C")
    size = count(scanner.record("'s vc n k', or k alone", 1, 4)[-1])
    items: list[tuple[object, int]] = [
        (scanner.record("a vertex", 1)[0], scanner.line) for _ in range(size)
    ]
    scanner.finish()
    return Listing("pace", items=items)


def _pseudo_boolean(scanner: Scanner) -> Listing:
    listing, found = Listing("pseudo-boolean"), False
    for kind, *rest in scanner.lines():
        if kind in ("o", "O") and len(rest) == 1:
            listing.state(rest[0])
        elif kind in ("s", "S"):
            listing.infeasible = " ".join(rest).upper() == "UNSATISFIABLE"
        elif kind in ("v", "V"):
            found = True
            for literal in rest:
                listing.add(literal.lstrip("-~"), int(literal[0] not in "-~"), scanner.line)
        elif kind not in ("c", "C"):
            raise InputError(f"expected a line that starts with c, o, s or v, found {quote(kind)}")
    if not (found or listing.infeasible):
        raise InputError("the file holds no solution")
    return listing


def _list(layout: str, scanner: Scanner) -> Listing:
    scanner.comments = ("#",)
    lines = scanner.lines(lambda line: re.findall(r'[^\s,;"]+', line))
    return Listing(layout, items=[(word, scanner.line) for words in lines for word in words])


LAYOUTS: dict[str, Callable[[Scanner], Listing]] = {
    "json": _json,
    "highs": _highs,
    "name-value": _named,
    "cbc": _cbc,
    "cplex": _cplex,
    "pace": _pace,
    "pseudo-boolean": _pseudo_boolean,
    "names": partial(_list, "names"),
    "vector": partial(_list, "vector"),
}

_SIGNATURES = {
    "json": r"[{\[]",
    "cplex": r"<\?xml|<CPLEXSolution",
    "highs": r"Model\s+status",
    "cbc": r"(?:optimal|infeasible|integer|stopped|unbounded|status).*-\s+objective\s+value",
    "name-value": (
        r"solution\s+status:|objective\s+value:|=obj=|=infeas=|(?:#.*\n\s*)*?#\s*objective"
    ),
    "pace": r"(?:c(?:[ \t].*)?\n\s*)*+s\s+vc\s",
    "pseudo-boolean": (
        r"(?:[covs](?:[ \t].*)?\n\s*)*?"
        r"(?:s\s+(?:OPTIMUM|(?:UN)?SATIS|UNKNOWN)|v\s+-?x\d)"
    ),
}


def marked_layout(text: str) -> str | None:
    """The layout that the text's header gives away. Bare lists and pairs have none."""
    return next((k for k, sign in _SIGNATURES.items() if re.match(sign, text.lstrip(), re.I)), None)
