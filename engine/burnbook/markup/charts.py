"""Small SVG charts. Their colours come from the stylesheet.

Places across are in per cent, so that a narrow screen leaves the text its size.
"""

import math
from collections.abc import Sequence

from markupsafe import Markup

from burnbook.markup import glossary
from burnbook.markup.figures import fitting, number, scaled, unit
from burnbook.translation import _
from burnbook.types.runs import GroupData, TotalData

_HEIGHT, _TOP, _BOTTOM = 250, 10, 22
_LABELS = 6  # of years, which fit the narrowest screen
_KEYS = 12  # bars, past which a notation key has no room
_NAMED_BARS = 30


class _Canvas:
    def __init__(self, title: str, top: float) -> None:
        self.title, self.ticks, self.parts = title, _ticks(top), list[Markup]()
        for tick in self.ticks:
            self.line("grid", 0, self.y(tick), 1, self.y(tick))
            self.add(
                '<text x="-6" y="{:.1f}" text-anchor="end">{}</text>',
                self.y(tick) + 4,
                number(tick, 4),
            )

    def y(self, value: float) -> float:
        return _HEIGHT - _BOTTOM - max(value, 0) / self.ticks[-1] * (_HEIGHT - _TOP - _BOTTOM)

    def add(self, element: str, *values: object) -> None:
        self.parts.append(Markup(element).format(*values))

    def line(self, kind: str, x1: float, y1: float, x2: float, y2: float) -> None:
        line = '<line class="{}" x1="{:.2%}" y1="{:.1f}" x2="{:.2%}" y2="{:.1f}"/>'
        self.add(line, kind, x1, y1, x2, y2)

    def text(self, text: str, x: float, y: float, anchor: str = "middle") -> None:
        self.add('<text x="{:.2%}" y="{:.1f}" text-anchor="{}">{}</text>', x, y, anchor, text)

    def figure(self, below: str = "") -> Markup:
        frame = Markup(
            '<figure class="chart"><figcaption>{0}</figcaption><div><svg width="100%" height="{1}" '
            'role="img" aria-label="{0}">{2}</svg></div><p class="quiet">{3}</p></figure>'
        )
        return frame.format(self.title, _HEIGHT, Markup("").join(self.parts), below)


def _ticks(top: float) -> list[float]:
    """Three to six round steps from zero to at least `top`."""
    top = top if top > 1e-300 else 1.0
    power = 10.0 ** math.floor(math.log10(top / 5))
    step = next(power * size for size in (1, 2, 5, 10, 20) if power * size * 5 >= top)
    return [step * count for count in range(math.ceil(top / step - 1e-9) + 1)]


def series_chart(name: str, groups: Sequence[GroupData]) -> Markup:
    """A bar for one output's total in each group, with its interval as a whisker.

    Years stand side by side. Other groups stand under each other, the largest first.
    """
    totals, titles = [group["totals"][name] for group in groups], glossary.current()
    values = [one for total in totals if (one := total["value"]) is not None]
    top = max([0.0, *values, *(one.get("high", 0.0) for one in totals)])
    shown, size = fitting(
        max(values, default=0), next((one["unit"] for one in totals if "unit" in one), "1")
    )
    title = f"{titles.name(name)}, {unit(shown)}".rstrip(", ")
    notes = [_("Hollow bars rest on filled years.")] * any("filled" in one for one in totals)
    notes += [_("Lines are 95 % intervals.")] * any(
        one.get("low") != one.get("high") for one in totals
    )
    labels = [
        ", ".join(
            _("none") if part is None else titles.row(key, part) for key, part in one["by"].items()
        )
        for one in groups
    ]
    if labels and all(len(label) == 4 and label.isdecimal() for label in labels):
        years = dict(zip(map(int, labels), totals, strict=True))
        return _by_year(_Canvas(title, top / size), years, size).figure(" ".join(notes))
    ranked = sorted(zip(labels, totals, strict=True), key=lambda pair: -(pair[1]["value"] or 0))
    if len(ranked) > _NAMED_BARS:
        notes.append(
            _(
                "These are the {count} largest of {whole}.",
                count=_NAMED_BARS,
                whole=number(len(ranked)),
            )
        )
    bars = (_named_bar(label, total, top or 1.0, size) for label, total in ranked[:_NAMED_BARS])
    frame = (
        '<figure class="bars"><figcaption>{}</figcaption><dl>{}</dl><p'
        ' class="quiet">{}</p></figure>'
    )
    return Markup(frame).format(title, Markup("").join(bars), " ".join(notes))


def _kind(total: TotalData) -> str:
    return "bar filled" if "filled" in total else "bar"


def _by_year(canvas: _Canvas, years: dict[int, TotalData], size: float) -> _Canvas:
    first, count = min(years), max(years) - min(years) + 1
    every = next(one for one in (1, 2, 5, 10, 20, 50, 100, 500, 2000) if count <= one * _LABELS)
    half = min(0.36 / count, 0.05)
    for year in range(first + -first % every, first + count, every):
        canvas.text(str(year), (year - first + 0.5) / count, canvas.y(0) + 16)
    for year, total in years.items():
        x = (year - first + 0.5) / count
        if total["value"] is None:
            canvas.text(total["notation"] if count <= _KEYS else "·", x, canvas.y(0) - 4)
            continue
        y = canvas.y(total["value"] / size)
        canvas.add(
            '<rect class="{}" x="{:.2%}" y="{:.1f}" width="{:.2%}" height="{:.1f}">'
            "<title>{}: {} {}</title></rect>",
            *(_kind(total), x - half, y, 2 * half, canvas.y(0) - y),
            *(year, number(total["value"]), unit(total.get("unit"))),
        )
        if total.get("low") != total.get("high"):
            canvas.line(
                "whisker", x, canvas.y(total["low"] / size), x, canvas.y(total["high"] / size)
            )
    return canvas


def _named_bar(label: str, total: TotalData, top: float, size: float) -> Markup:
    value = total["value"]
    bar = Markup('<rect class="{}" width="{:.2%}" height="16"/>').format(
        _kind(total), max(value or 0, 0) / top
    )
    if total.get("low") != total.get("high"):
        whisker = Markup('<line class="whisker" x1="{:.2%}" x2="{:.2%}" y1="8" y2="8"/>')
        bar += whisker.format(max(total["low"], 0) / top, max(total["high"], 0) / top)
    line = (
        '<div><dt>{}</dt><dd><span>{}</span><svg height="16" aria-hidden="true">{}</svg></dd></div>'
    )
    return Markup(line).format(
        label, total["notation"] if value is None else scaled(value, size), bar
    )


def curve_chart(
    title: str, across: str, points: Sequence[tuple[float, float]], limit: float | None = None
) -> Markup:
    """A curve from zero along `across`, with a limit as a dashed line."""
    canvas = _Canvas(title, max(*(y for _x, y in points), limit or 0, 0))
    ticks = _ticks(max(x for x, _y in points))
    for tick in ticks:
        anchor = "end" if tick == ticks[-1] else "middle"
        canvas.text(number(tick, 4), tick / ticks[-1], canvas.y(0) + 16, anchor)
    if limit is not None:
        canvas.line("limit", 0, canvas.y(limit), 1, canvas.y(limit))
        canvas.text(_("limit {value}", value=number(limit, 4)), 1, canvas.y(limit) + 14, "end")
    canvas.add(
        '<svg viewBox="0 0 1000 {}" preserveAspectRatio="none"><polyline class="curve"'
        ' points="{}"/></svg>',
        _HEIGHT,
        " ".join(f"{1000 * x / ticks[-1]:.1f},{canvas.y(y):.1f}" for x, y in points),
    )
    return canvas.figure(across)
