"""The run's cost and dual objective pick by pick, against the final cost and bound, as SVG."""

from collections.abc import Sequence

from gmpy2 import mpq

from covercert.explain.curve import Totals
from covercheck.decimals import decimal
from covercheck.exact import Number

_LEFT, _RIGHT, _TOP, _BOTTOM = 70, 690, 30, 260
_LEGEND = 16
_COST, _BOUND, _GREY = "#b35900", "#0072b2", "#555"
_MOST_POINTS = 500


def plot(curve: Sequence[Totals], cost: Number, bound: Number) -> str:
    ceiling, picks = max(cost, curve[-1].cost) if curve else cost, len(curve) - 1

    def height(value: Number) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * float(mpq(value, ceiling)), 1)

    parts = [
        f'<rect x="{_LEFT}" y="{height(cost)}" width="{_RIGHT - _LEFT}" fill="#eee" '
        f'height="{round(height(bound) - height(cost), 1)}"/>',
        f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}" fill="none" stroke="#888"/>',
        _label(_LEFT - 6, _BOTTOM + 4, "0", anchor="end"),
        _label(_LEFT - 6, _TOP + 4, decimal(ceiling, up=True)[:9], anchor="end"),
        _label(_RIGHT, _LEGEND, "the optimum lies in the grey band", anchor="end"),
        _level(height(cost), _COST),
        _label(_RIGHT + 6, height(cost) - 2, f"cost {decimal(cost, up=True)}", _COST),
    ]
    if picks > 0:
        parts.append(_line([height(totals.cost) for totals in curve], _COST))
        parts.append(_label(_LEFT, _LEGEND, "&#8212; cost of the picks", _COST))
    parts.append(_level(height(bound), _BOUND))
    parts.append(
        _label(_RIGHT + 6, height(bound) + 12, f"bound {decimal(bound, up=False)}", _BOUND)
    )
    if picks > 0:
        parts.append(_line([height(totals.dual) for totals in curve], _BOUND))
        parts.append(_label(_LEFT + 150, _LEGEND, "&#8212; dual objective", _BOUND))
        parts.append(
            _label((_LEFT + _RIGHT) / 2, _BOTTOM + 20, "picks of the run", anchor="middle")
        )
        parts.append(_label(_RIGHT, _BOTTOM + 20, str(picks), anchor="middle"))
    attributes = 'viewBox="0 0 840 290" role="img" aria-label="Cost and bound"'
    return f"<svg {attributes}>{''.join(parts)}</svg>"


def _label(x: float, y: float, text: str, colour: str = _GREY, anchor: str = "start") -> str:
    return f'<text x="{x}" y="{y}" fill="{colour}" text-anchor="{anchor}">{text}</text>'


def _level(y: float, colour: str) -> str:
    return f'<path d="M{_LEFT} {y}H{_RIGHT}" stroke="{colour}" stroke-dasharray="5 4"/>'


def _line(heights: Sequence[float], colour: str) -> str:
    last = len(heights) - 1
    sampled = [*range(0, last, 1 + last // _MOST_POINTS), last]
    points = (f"{_LEFT + (_RIGHT - _LEFT) * k / last:.1f},{heights[k]}" for k in sampled)
    return f'<polyline points="{" ".join(points)}" fill="none" stroke="{colour}" stroke-width="2"/>'
