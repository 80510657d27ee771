"""Small SVG charts. Their colours come from the stylesheet."""

import math
from collections.abc import Sequence

from markupsafe import Markup

from burnbook.markup.figures import number, unit
from burnbook.types.runs import GroupData

_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 12, 26, 34
_LARGER_MASSES = (("Mt", 1e9), ("kt", 1e6), ("t", 1e3), ("kg", 1), ("g", 1e-3), ("mg", 1e-6))
_LABELS = 6


class _Canvas:
    def __init__(self, title: str, top: float, width: int, height: int) -> None:
        self.title, self.width, self.height = title, width, height
        self.ticks = _ticks(top)
        self.parts = [Markup('<text class="heading" x="0" y="13">{}</text>').format(title)]
        for tick in self.ticks:
            self.line("grid", _LEFT, self.y(tick), width - _RIGHT, self.y(tick))
            self.text(number(tick, 4), _LEFT - 6, self.y(tick) + 4, "end")

    def y(self, value: float) -> float:
        return self.height - _BOTTOM - value / self.ticks[-1] * (self.height - _TOP - _BOTTOM)

    def x(self, share: float) -> float:
        return _LEFT + share * (self.width - _LEFT - _RIGHT)

    def line(self, kind: str, x1: float, y1: float, x2: float, y2: float) -> None:
        self.parts.append(
            Markup(
                f'<line class="{kind}" x1="{x1:.1f}" y1="{y1:.1f}" x2="{x2:.1f}" y2="{y2:.1f}"/>'
            )
        )

    def text(self, text: str, x: float, y: float, anchor: str = "middle") -> None:
        self.parts.append(
            Markup('<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>').format(
                x, y, anchor, text
            )
        )

    def svg(self) -> Markup:
        frame = Markup('<svg class="chart" viewBox="0 0 {} {}" role="img" aria-label="{}">{}</svg>')
        return frame.format(self.width, self.height, self.title, Markup("").join(self.parts))


def _ticks(top: float) -> list[float]:
    """Three to six round steps from zero to at least `top`."""
    top = top if top > 1e-300 else 1.0
    power = 10.0 ** math.floor(math.log10(top / 5))
    step = next(power * size for size in (1, 2, 5, 10, 20) if power * size * 5 >= top)
    return [step * count for count in range(math.ceil(top / step - 1e-9) + 1)]


def series_chart(name: str, groups: Sequence[GroupData]) -> Markup:
    """A bar for one output's total in each group, with its interval as a whisker."""
    totals = [group["totals"][name] for group in groups]
    top = max(
        (one.get("high", value) for one in totals if (value := one["value"]) is not None),
        default=0.0,
    )
    own = next((one["unit"] for one in totals if "unit" in one), "1")
    shown, size = next(
        (pair for pair in _LARGER_MASSES if own == "kg" and top >= pair[1]), (own, 1)
    )
    key = " (hollow: filled years)" * any("filled" in one for one in totals)
    canvas = _Canvas(f"{name}, {unit(shown)}".rstrip(", ") + key, top / size, 340, 190)
    every, half = (
        math.ceil(len(groups) / _LABELS),
        min((canvas.x(1) - canvas.x(0)) / len(groups) * 0.36, 22),
    )
    for position, (group, total) in enumerate(zip(groups, totals, strict=True)):
        x = canvas.x((position + 0.5) / len(groups))
        label = ", ".join("none" if part is None else str(part) for part in group["by"].values())
        if position % every == 0:
            canvas.text(label if len(label) <= 11 else f"{label[:10]}…", x, canvas.y(0) + 16)
        if total["value"] is None:
            canvas.text(total["notation"], x, canvas.y(0) - 4)
            continue
        y = canvas.y(max(total["value"], 0) / size)
        bar = Markup(
            '<rect class="{}" x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"><title>{}: '
            "{} {}{}</title></rect>"
        )
        canvas.parts.append(
            bar.format(
                "bar filled" if "filled" in total else "bar",
                *(x - half, y, 2 * half, canvas.y(0) - y),
                *(label, number(total["value"], 6), own, ", filled" * ("filled" in total)),
            )
        )
        if total.get("low") != total.get("high"):
            low, high = (canvas.y(max(total[end], 0) / size) for end in ("low", "high"))
            for ends in (
                (x, low, x, high),
                (x - half / 2, low, x + half / 2, low),
                (x - half / 2, high, x + half / 2, high),
            ):
                canvas.line("whisker", *ends)
    return canvas.svg()


def curve_chart(
    title: str, across: str, points: Sequence[tuple[float, float]], limit: float | None = None
) -> Markup:
    """A curve from zero along `across`, with a limit as a dashed line."""
    canvas = _Canvas(title, max(*(y for _, y in points), limit or 0, 0), 640, 260)
    ticks = _ticks(max(x for x, _ in points))
    for tick in ticks:
        canvas.text(
            number(tick, 4),
            canvas.x(tick / ticks[-1]),
            canvas.y(0) + 15,
            "end" if tick == ticks[-1] else "middle",
        )
    canvas.text(across, canvas.x(0.5), canvas.height - 3)
    if limit is not None:
        canvas.line("limit", canvas.x(0), canvas.y(limit), canvas.x(1), canvas.y(limit))
        canvas.text(f"limit {number(limit, 4)}", canvas.x(1), canvas.y(limit) - 5, "end")
    path = " ".join(f"{canvas.x(x / ticks[-1]):.1f},{canvas.y(y):.1f}" for x, y in points)
    canvas.parts.append(Markup(f'<polyline class="curve" points="{path}"/>'))
    return canvas.svg()
