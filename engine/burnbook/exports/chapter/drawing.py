"""A chart as a picture."""

from functools import lru_cache
from io import BytesIO
from typing import Any

from burnbook.exports.chapter.blocks import Bar
from burnbook.markup.figures import number
from burnbook.translation import _, language

INCHES = (6.3, 2.6)

_BAR, _EDGE, _INK = "#8fb8a6", "#1d6049", "#333333"


def picture(axis: str, bars: tuple[Bar, ...]) -> bytes:
    return _drawn(axis, bars, language())


@lru_cache(maxsize=32)
def _drawn(axis: str, bars: tuple[Bar, ...], _language: str) -> bytes:
    """PNG. It is drawn with no pyplot, which is not safe in threads."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import FuncFormatter, MaxNLocator

    figure = Figure(figsize=INCHES, dpi=180, layout="constrained")
    plot = figure.subplots()
    for is_filled in (False, True):
        if some := [bar for bar in bars if bar.is_filled == is_filled]:
            style: dict[str, Any] = (
                {"facecolor": "white", "edgecolor": _EDGE, "hatch": "////"}
                if is_filled
                else {"color": _BAR}
            )
            label = _("Filled from other years") if is_filled else None
            plot.bar(
                [bar.year for bar in some],
                [bar.value for bar in some],
                0.75,
                label=label,
                linewidth=0.6,
                **style,
            )
    if ranged := [bar for bar in bars if bar.low != bar.high]:
        lows, highs = [bar.low or 0 for bar in ranged], [bar.high or 0 for bar in ranged]
        plot.vlines([bar.year for bar in ranged], lows, highs, color=_INK, linewidth=0.8)
    if any(bar.is_filled for bar in bars):
        plot.legend(
            frameon=False,
            fontsize=8,
            loc="lower right",
            bbox_to_anchor=(1, 1),
            borderpad=0,
            borderaxespad=0.2,
        )
    plot.set_title(axis, loc="left", fontsize=9, parse_math=False)
    plot.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    plot.xaxis.set_major_formatter(FuncFormatter(lambda year, _at: f"{year:.0f}"))
    plot.yaxis.set_major_formatter(FuncFormatter(lambda value, _at: number(value, 4)))
    plot.set_xlim(bars[0].year - 0.7, bars[-1].year + 0.7)
    plot.tick_params(labelsize=8, length=0)
    plot.grid(axis="y", color="#dddddd", linewidth=0.6)
    plot.set_axisbelow(True)
    plot.spines[["top", "right", "left"]].set_visible(False)
    figure.savefig(content := BytesIO(), format="png")
    return content.getvalue()
