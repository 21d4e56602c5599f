"""Which formats a text may be in, judged by its content."""

import re

from covercheck.errors import InputError

NUMERIC = (
    "orlib-scp",
    "orlib-rail",
    "steiner-triple",
    "metis",
    "kp-plain",
    "dckp-hifi",
    "orlib-mknap",
    "snap",
)
"""Formats of bare numbers. Only reading the whole file tells them apart."""

_HEAD = 2**20
_SIGNATURES = {
    "mps": r"(?:\*.*\s*)*+(?:NAME|ROWS|OBJSENSE)\s",
    "opb": r"(?:\*.*\s*)*+(?:m(?:in|ax):[^;]*;|[+-]?\d+[ \t]+~?x\d)|\*\s*#variable",
    "lp": r"\\|(?:min|max)(?:imi[sz]e|imum)?[\s:]",
    "dimacs": r"(?:c.*\s*)*+p\s+(?:edges?|col|clq)\s",
    "pace-hgr": r"(?:c.*\s*)*+p\s+hs\s",
    "pace-gr": r"(?:c.*\s*)*+p\s+(?!hs\s|edges?\s|col\s|clq\s)\w+\s+\d",
    "kpcg-ampl": r"(?:#.*\s*)*+param\s",
    "pisinger-csv": r".*\n\s*+\"?n[\s,;]+\d+[\s,;\"]+c[\s,;]",
    "csv": r"(?:.*\n){0,50}?(?=.*[,;\t|])(?:.*?[,;\t|])? *+\"?(?:demand|require|rhs)(?!\"\s*:)",
}


def candidates(text: str) -> list[str]:
    start = text.lstrip()[:_HEAD]
    if not start:
        raise InputError("the file is empty", line=1)
    if start[0] in "{[":
        return ["json"]
    found = [name for name, sign in _SIGNATURES.items() if re.match(sign, start, re.IGNORECASE)]
    if re.match(r"(?:[#%].*\s*)*+[0-9]", start):
        found = [*NUMERIC, *found]
    if not found:
        hint = "give --format; a CSV table needs a column headed 'demand' and a row named 'cost'"
        raise InputError(f"the format is not recognised: {hint}", line=1)
    return found


def doubt_edge_list(text: str) -> None:
    """Any lines of two numbers are an edge list. Refuse those whose first line may be a header.

    A `#` comment is the mark of an edge list, so then only a header that fits exactly counts.
    """
    numbers = list(map(int, re.findall("[0-9]+", re.sub("[#%].*", "", text))))
    if not numbers or re.search("(?i)nodes:|FromNodeId", text):
        return
    first, second, *rest = numbers
    pairs_below = len(rest) // 2
    counts_the_lines = first == pairs_below
    counts_more_lines = first > pairs_below and "#" not in text
    if first > 2 and (counts_the_lines or counts_more_lines):
        other = "a knapsack or a graph under a header, perhaps cut short"
    elif rest and second == pairs_below and max(rest) <= first:
        other = "edges under a header 'vertices edges'"
    else:
        return
    raise InputError(f"this may be {other}; if it is a bare edge list, give --format snap", line=1)
