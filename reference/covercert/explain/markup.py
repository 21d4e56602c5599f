"""What the page and its pictures share."""

import html

from covercheck.reports.wording import printable

COST, BOUND, GREY = "#b35900", "#0072b2", "#555"


def escape(text: str) -> str:
    return html.escape(printable(text))


def label(x: float, y: float, text: str, colour: str = GREY, anchor: str = "middle") -> str:
    place = f'x="{x:.1f}" y="{y:.1f}"'
    return f'<text {place} fill="{colour}" text-anchor="{anchor}">{escape(text)}</text>'


def figure(width: int, height: int, parts: list[str], caption: str) -> str:
    attributes = f'viewBox="0 0 {width} {height}" role="img" aria-label="{escape(caption)}"'
    picture = f'<svg {attributes} style="max-width:{width * 1.25:.0f}px">{"".join(parts)}</svg>'
    return f"<figure>{picture}<figcaption>{escape(caption)}</figcaption></figure>"
