"""The solution files that solvers write, read as names, values and a stated objective."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from xml.parsers import expat

from covercert.auditing.solutions.listing import Listing, from_data, no_solution
from covercheck.errors import InputError, quote
from covercheck.readers import jsontext
from covercheck.readers.scanner import Scanner, count

_STATED = re.compile(r"(?i)(?:=obj=|(?:#\s*)?objective\s+value\s*[:=])\s*(\S+)")
_PAIR = re.compile(r'"?(.*?[^ ,;="])"? ?[ ,;=] ?"?([^ ,;="]+)"?(?: ?\(obj:.*)?')
_CBC_WITHOUT_SOLUTION = re.compile(r"no integer solution|^unbounded|value 1e\+?0*50$")


def _json(scanner: Scanner) -> Listing:
    return jsontext.load(scanner.text, "", from_data)


def _highs(scanner: Scanner) -> Listing:
    scanner.record("'Model status'")
    status = " ".join(scanner.record("the model's status")).lower()
    listing = Listing("highs", optimal=status == "optimal", by_solver=True, digits=10)
    listing.infeasible = status == "infeasible"
    for words in scanner.lines():
        text = " ".join(words).lower()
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
        raise no_solution(f"the model's status is {quote(status)}, and no columns follow")
    return listing


def _named(scanner: Scanner) -> Listing:
    """SCIP, MIPLIB and Gurobi: `name value` lines, under headers that differ."""
    listing = Listing("name-value")
    for line in scanner.raw_lines():
        text = " ".join(line.split()).strip(",; ")
        lower = text.lower()
        if stated := _STATED.match(text):
            listing.state(stated[1])
            listing.by_solver = True
        elif lower.startswith("=infeas="):
            listing.infeasible = True
        elif lower.startswith("solution status:"):
            status = lower.partition(":")[2].strip()
            listing.infeasible = status == "infeasible"
            listing.optimal = status.startswith("optimal")
            listing.by_solver = True
        elif lower.startswith("no solution available"):
            if not listing.infeasible:
                raise no_solution("it says 'no solution available'")
        elif text and not text.startswith("#"):
            pair = _PAIR.fullmatch(text)
            if not pair:
                raise InputError(f"expected 'name value', found {quote(text)}")
            listing.add(pair[1], pair[2], scanner.line)
    if listing.by_solver and not (listing.values or listing.objective or listing.infeasible):
        raise no_solution("it has a status, and no objective or value")
    return listing


def _cbc(scanner: Scanner) -> Listing:
    words = scanner.record("the status")
    head = " ".join(words).lower()
    if _CBC_WITHOUT_SOLUTION.search(head):  # the values that follow are those of a relaxation
        raise no_solution(f"CBC says {quote(' '.join(words))}")
    listing = Listing("cbc", infeasible="infeasible" in head, by_solver=True, digits=8)
    listing.optimal = head.startswith("optimal -")
    listing.state(words[-1], fixed_decimals=bool(re.search(r"\.\d{8}$", head)))
    for words in scanner.lines(lambda line: line.strip().removeprefix("**").split()):
        if len(words) not in (3, 4):
            raise InputError(f"expected 'index name value cost', found {quote(' '.join(words))}")
        if words[0] == "0" and listing.values:  # with all values printed, the rows come first
            listing.values.clear()
        listing.add(words[1], words[2], scanner.line)
    return listing


def _cplex(scanner: Scanner) -> Listing:
    listing, parser = Listing("cplex", by_solver=True), expat.ParserCreate("utf-8")

    def element(tag: str, attributes: dict[str, str]) -> None:
        scanner.line = parser.CurrentLineNumber
        if tag == "header" and "objectiveValue" in attributes:
            listing.state(attributes["objectiveValue"])
        if tag == "header":
            status = attributes.get("solutionStatusString")
            listing.optimal = status in ("optimal", "integer optimal solution")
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
    if not (listing.values or listing.objective):
        raise no_solution("it has no variable")
    return listing


def _pace(scanner: Scanner) -> Listing:
    lines = (words for words in scanner.lines(_list_words) if words[0][0] not in "cC")
    head = next(lines, [])
    if len(head) != 1 and (len(head) != 4 or head[0] not in ("s", "S")):
        raise InputError("expected 's vc n k', or k alone")
    return _under_a_count("pace", "a vertex", count(head[-1]), scanner, lines)


def _counted(scanner: Scanner) -> Listing:
    """A count on a line of its own, and then that many names."""
    scanner.comments = ("#",)
    lines = scanner.lines(_list_words)
    head = next(lines, [])
    if len(head) != 1:
        raise InputError("expected a count on a line of its own")
    return _under_a_count("counted", "a name", count(head[0]), scanner, lines)


def _under_a_count(
    layout: str, what: str, size: int, scanner: Scanner, lines: Iterator[list[str]]
) -> Listing:
    items: list[tuple[object, int]] = [(word, scanner.line) for words in lines for word in words]
    if len(items) < size:
        raise InputError(f"the file ends where {what} should be")
    if len(items) > size:
        word, line = items[size]
        raise InputError(f"{quote(word)} comes after all that the count announced", line=line)
    return Listing(layout, items=items)


def _pseudo_boolean(scanner: Scanner) -> Listing:
    listing, found = Listing("pseudo-boolean", by_solver=True), False
    for kind, *rest in scanner.lines():
        if kind in ("o", "O") and len(rest) == 1:
            listing.state(rest[0])
        elif kind in ("s", "S"):
            listing.infeasible = " ".join(rest).upper() == "UNSATISFIABLE"
            listing.optimal = " ".join(rest).upper() == "OPTIMUM FOUND"
        elif kind in ("v", "V"):
            found = True
            for literal in rest:
                listing.add(literal.lstrip("-~"), int(literal[0] not in "-~"), scanner.line)
        elif kind not in ("c", "C"):
            raise InputError(f"expected a line that starts with c, o, s or v, found {quote(kind)}")
    if not (found or listing.infeasible):
        raise no_solution("it has no line that starts with v")
    return listing


def _list(layout: str, scanner: Scanner) -> Listing:
    scanner.comments = ("#",)
    lines = scanner.lines(_list_words)
    return Listing(layout, items=[(word, scanner.line) for words in lines for word in words])


def _list_words(line: str) -> list[str]:
    return re.findall(r'[^\s,;"]+', line)


LAYOUTS: dict[str, Callable[[Scanner], Listing]] = {
    "json": _json,
    "highs": _highs,
    "name-value": _named,
    "cbc": _cbc,
    "cplex": _cplex,
    "pace": _pace,
    "pseudo-boolean": _pseudo_boolean,
    "counted": _counted,
    "names": partial(_list, "names"),
    "vector": partial(_list, "vector"),
}

_SIGNATURES = {
    "json": r"[{\[]",
    "cplex": r"<\?xml|<CPLEXSolution",
    "highs": r"Model\s+status",
    "cbc": r"(?:optimal|infeasible|integer|stopped|unbounded|status).*-\s+objective\s+value",
    "name-value": (
        r"solution\s+status:|objective\s+value:|no\s+solution\s+available|=obj=|=infeas="
        r"|(?:#.*\n\s*)*?#\s*objective"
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
