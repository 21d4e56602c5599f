"""An explanation as text, and as one HTML page that needs no other file."""

import html
from collections.abc import Sequence

from gmpy2 import mpq

from covercert.explain.content import Explanation, Table
from covercert.tables import aligned
from covercheck.exact import Number
from covercheck.report import decimal, headline, printable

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
_COST, _BOUND = "#b35900", "#0072b2"


def _left_out(table: Table) -> str:
    shown = len(table.rows)
    return f"{shown} of {table.total} rows; --limit 0 shows all." if shown < table.total else ""


def as_text(explanation: Explanation) -> str:
    parts = [printable(headline(explanation.verdict)) + "\n" + aligned(explanation.figures)]
    for table in explanation.tables:
        body = aligned([table.header, *table.rows])
        parts.append(f"{table.title}\n{body}\n{_left_out(table)}".rstrip())
    return "\n\n".join(parts) + "\n"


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
        parts += [
            "<h2>Cost and bound</h2>",
            _plot(explanation.curve, verdict.cost, verdict.lower_bound),
        ]
        if "enumerate" in (verdict.algorithm or ""):
            parts.append(
                "<p>The dual objective includes any guess, and bounds that guess only.</p>"
            )
    for table in explanation.tables:
        head = "".join(f"<th>{name}</th>" for name in table.header)
        body = "\n".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in table.rows)
        parts.append(f"<h2>{_escape(table.title)}</h2>")
        parts.append(
            f'<div tabindex="0"><table><thead><tr>{head}</tr></thead>\n{body}</table></div>'
        )
        parts += [f"<p>{note}</p>"] if (note := _left_out(table)) else []
    return (
        '<!doctype html>\n<html lang="en"><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>Certificate: {_escape(explanation.figures[0][1])}</title>\n"
        f"<style>{_STYLE}</style>\n" + "\n".join(parts) + "\n</html>\n"
    )


def _plot(curve: Sequence[tuple[Number, Number]], cost: Number, bound: Number) -> str:
    """The run's cost and dual objective pick by pick, against the final cost and bound."""
    left, right, top, bottom = 70, 690, 30, 260
    ceiling, steps = max([cost, *(spent for spent, _ in curve[-1:])]), len(curve) - 1

    def height(value: Number) -> float:
        return round(bottom - (bottom - top) * float(mpq(value, ceiling)), 1)

    def label(x: float, y: float, text: str, colour: str = "#555", anchor: str = "start") -> str:
        return f'<text x="{x}" y="{y}" fill="{colour}" text-anchor="{anchor}">{text}</text>'

    parts = [
        f'<rect x="{left}" y="{height(cost)}" width="{right - left}" fill="#eee" '
        f'height="{round(height(bound) - height(cost), 1)}"/>',
        f'<path d="M{left} {top}V{bottom}H{right}" fill="none" stroke="#888"/>',
        label(left - 6, bottom + 4, "0", anchor="end"),
        label(left - 6, top + 4, decimal(ceiling, up=True)[:9], anchor="end"),
        label(right, 16, "the optimum lies in the grey band", anchor="end"),
    ]
    sides = (
        ("cost", cost, _COST, -2, "cost of the picks"),
        ("bound", bound, _BOUND, 12, "dual objective"),
    )
    for side, (name, value, colour, shift, legend) in enumerate(sides):
        y = height(value)
        parts.append(f'<path d="M{left} {y}H{right}" stroke="{colour}" stroke-dasharray="5 4"/>')
        parts.append(label(right + 6, y + shift, f"{name} {decimal(value, up=not side)}", colour))
        if steps > 0:
            sampled = sorted({*range(0, steps, 1 + steps // 500), steps})
            points = (
                f"{left + (right - left) * k / steps:.1f},{height(curve[k][side])}" for k in sampled
            )
            stroke = f'fill="none" stroke="{colour}" stroke-width="2"'
            parts.append(f'<polyline points="{" ".join(points)}" {stroke}/>')
            parts.append(label(left + 150 * side, 16, f"&#8212; {legend}", colour))
    if steps > 0:
        parts.append(label((left + right) / 2, bottom + 20, "picks of the run", anchor="middle"))
        parts.append(label(right, bottom + 20, str(steps), anchor="middle"))
    return (
        f'<svg viewBox="0 0 840 290" role="img" aria-label="Cost and bound">{"".join(parts)}</svg>'
    )
