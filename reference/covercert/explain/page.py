"""An explanation as one HTML page that needs no other file."""

import html

from covercert.explain.content import Explanation, Table
from covercert.explain.plot import plot
from covercheck.reports.text import headline
from covercheck.reports.wording import printable

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem;
       color: #1a1a1a; background: #fff; overflow-wrap: anywhere }
h1 { font-size: 1.5rem } h1.verified { color: #116329 } h1.rejected { color: #a40e26 }
h2 { font-size: 1.1rem; margin: 2rem 0 .5rem }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: .2rem 1rem .2rem 0 }
td { border-top: 1px solid #ddd } th, td:not(:last-child) { white-space: nowrap }
div { max-height: 26rem; overflow: auto } thead th { position: sticky; top: 0; background: #fff }
svg { width: 100%; height: auto; font-size: 13px } summary { cursor: pointer } p { color: #555 }
"""


def _escape(text: str) -> str:
    return html.escape(printable(text))


def _cell(text: str) -> str:
    if len(text) > 90 and text.startswith("{"):
        summary = f"{_escape(text[:25])} ... {_escape(text[-25:])}"
        return f"<td><details><summary>{summary}</summary>{_escape(text)}</details></td>"
    return f"<td>{_escape(text)}</td>"


def as_html(explanation: Explanation) -> str:
    verdict = explanation.verdict
    figures = "".join(
        f"<tr><th>{label}</th>{_cell(value)}</tr>" for label, value in explanation.figures
    )
    parts = [
        f'<h1 class="{verdict.status}">{_escape(headline(verdict))}</h1>',
        f"<table>{figures}</table>",
    ]
    if verdict.cost and verdict.lower_bound:
        parts.append("<h2>Cost and bound</h2>")
        parts.append(plot(explanation.curve, verdict.cost, verdict.lower_bound))
        if verdict.algorithm in ("enumerate", "partial-enumerate"):
            parts.append(
                "<p>The dual objective includes any guess, and bounds that guess only.</p>"
            )
    parts += map(_table, explanation.tables)
    return (
        '<!doctype html>\n<html lang="en"><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>Certificate: {_escape(explanation.figures[0][1])}</title>\n"
        f"<style>{_STYLE}</style>\n" + "\n".join(parts) + "\n</html>\n"
    )


def _table(table: Table) -> str:
    head = "".join(f"<th>{name}</th>" for name in table.header)
    body = "\n".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in table.rows)
    parts = [
        f"<h2>{_escape(table.title)}</h2>",
        f'<div tabindex="0"><table><thead><tr>{head}</tr></thead>\n{body}</table></div>',
    ]
    if note := table.note_on_omissions():
        parts.append(f"<p>{note}</p>")
    return "\n".join(parts)
