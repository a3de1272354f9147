"""The results as an SVG chart, in colours that read on a light or a dark page."""

from collections.abc import Iterator
from html import escape
from math import isfinite, log10

from . import measures
from .measures import GIVE_UP_AFTER, SIZES, Integration, Measure, Results

_INK = "#757d88"
_COLOURS = {Integration.OURS: "#2681e0", Integration.CORE: "#cc6511"}
_WIDTH, _HEIGHT = 840, 510

_COMPARED = (
    measures.VOLUME_MEDIAN,
    measures.VOLUME_WORST,
    measures.UNANSWERED,
    measures.SLIDER,
    measures.REMOTE,
)
_AXIS_LEFT, _DECADE_WIDTH = 350, 140
_TICKS = {0.01: "10 ms", 0.1: "100 ms", 1: "1 s", 10: "10 s"}
_FIRST_ROW, _ROW_HEIGHT = 84, 38

_GROWING = (measures.CPU, measures.MEMORY, measures.POWER)
_PANEL_PITCH, _PANEL_WIDTH, _PANEL_HEIGHT, _PANEL_BASE = 275, 205, 85, 478


def chart(results: Results) -> str:
    """Draw both integrations' delays, and below them how this one's costs grow."""
    shapes = [*_legend(), *_axis()]
    for index, measure in enumerate(_COMPARED):
        shapes += _comparison(results, measure, _FIRST_ROW + index * _ROW_HEIGHT)
    shapes.append(_heading(328, "Cost by number of displays on one port"))
    for index, measure in enumerate(_GROWING):
        shapes += _growth(results, measure, 20 + index * _PANEL_PITCH)
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}"'
        f' width="{_WIDTH}" font-family="sans-serif" font-size="14" role="img">'
        "<title>Delays and costs, measured on simulated displays</title>"
    )
    return "\n".join((opening, *shapes, "</svg>\n"))


def _legend() -> Iterator[str]:
    yield _heading(24, "Delay with one TV (simulated, log scale)")
    for integration, x in zip(Integration, (460, 570), strict=True):
        yield _marker(x, 19, integration)
        name = (
            f"{integration} (core)" if integration is Integration.CORE else integration
        )
        yield _text(x + 12, 24, name, colour=_COLOURS[integration])
    yield _target(745, 19)
    yield _text(755, 24, "target")


def _axis() -> Iterator[str]:
    bottom = _FIRST_ROW + (len(_COMPARED) - 0.5) * _ROW_HEIGHT
    for seconds, label in _TICKS.items():
        x = _position(seconds)
        yield _line(x, _FIRST_ROW - _ROW_HEIGHT * 0.8, x, bottom, opacity=0.3)
        yield _text(x, bottom + 18, label, "middle")


def _position(seconds: float) -> float:
    shown = min(max(seconds, min(_TICKS)), GIVE_UP_AFTER)
    return _AXIS_LEFT + _DECADE_WIDTH * log10(shown / min(_TICKS))


def _comparison(results: Results, measure: Measure, y: float) -> Iterator[str]:
    yield _text(10, y + 5, measure.label.replace("`", ""))
    yield _line(_AXIS_LEFT, y, _position(max(_TICKS)), y, opacity=0.3)
    if measure.target:
        yield _target(_position(measure.target), y)
    for integration, anchor, offset in (
        (Integration.OURS, "end", -7),
        (Integration.CORE, "start", 7),
    ):
        if (value := results.value(measure, integration)) is not None:
            x, label = _position(value), measure.unit.format(value)
            yield _marker(x, y, integration)
            yield _text(x + offset, y - 7, label, anchor, _COLOURS[integration])


def _growth(results: Results, measure: Measure, left: float) -> Iterator[str]:
    ours = Integration.OURS
    taken = {size: results.value(measure, ours, size) for size in SIZES}
    values = {n: v for n, v in taken.items() if v is not None and isfinite(v)}
    highest = max(values.values(), default=0) or 1
    across = {size: left + _PANEL_WIDTH * size / SIZES[-1] for size in SIZES}
    points = [
        (across[size], _PANEL_BASE - _PANEL_HEIGHT * max(value, 0) / highest)
        for size, value in values.items()
    ]
    yield _text(left - 10, 354, measure.label)
    yield _line(left, _PANEL_BASE, left + _PANEL_WIDTH, _PANEL_BASE)
    for size, x in across.items():
        yield _text(x, _PANEL_BASE + 20, str(size), "middle")
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    yield f'<polyline points="{path}" fill="none" stroke="{_COLOURS[ours]}"/>'
    for x, y in points:
        yield _marker(x, y, ours, radius=4)
    # The two smallest sizes lie too close together for a label each.
    for (x, y), value in list(zip(points, values.values(), strict=True))[1:]:
        yield _text(x, y - 14, measure.unit.format(value), "middle", _COLOURS[ours])


def _heading(y: float, text: str) -> str:
    return f'<g font-weight="bold">{_text(10, y, text)}</g>'


def _text(
    x: float, y: float, text: str, anchor: str = "start", colour: str = _INK
) -> str:
    return (
        f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">'
        f"{escape(text)}</text>"
    )


def _line(x1: float, y1: float, x2: float, y2: float, opacity: float = 1) -> str:
    return (
        f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{_INK}"'
        f' opacity="{opacity}"/>'
    )


def _target(x: float, y: float) -> str:
    return f'<path d="M{x:.1f} {y - 10:.1f}v20" stroke="{_INK}" stroke-width="2.5"/>'


def _marker(x: float, y: float, integration: Integration, radius: int = 5) -> str:
    """Return a dot for ours and a square for core's, which differ without colour."""
    corner = radius if integration is Integration.OURS else 0
    return (
        f'<rect x="{x - radius:.1f}" y="{y - radius:.1f}" width="{2 * radius}"'
        f' height="{2 * radius}" rx="{corner}" fill="{_COLOURS[integration]}"/>'
    )
