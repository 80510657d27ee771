"""Figures in reporting units and sensible digits, and lists as sentences have them."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby

from burnbook.evaluation.totals.figures import Total
from burnbook.exports import nfr
from burnbook.exports.crt import figures as crt
from burnbook.knowledge.graph import Graph
from burnbook.language.units import converts
from burnbook.markup import figures
from burnbook.markup.glossary import Glossary
from burnbook.runs.review.dossier import Dossier
from burnbook.translation import _

_LEADING = 6

number = figures.rounded


def amount(value: float, unit: str | None, digits: int = 3) -> str:
    return f"{number(value, digits)} {figures.unit(unit)}".strip()


def change(share: float | None) -> str:
    if share is None:
        return "–"
    share = round(share, 12)
    size = number(100 * share, 3 if abs(share) >= 0.1 else 2)
    return f"{'+' * (share > 0)}{size}\u00a0%"


def and_list(items: Iterable[str]) -> str:
    *first, last = list(items) or [_("none")]
    return f"{', '.join(first)} {_('and')} {last}" if first else last


def year_list(years: Iterable[int]) -> str:
    """Runs of years are given by their ends."""
    ordered = enumerate(sorted(set(years)))
    runs = ([one[1] for one in run] for _gap, run in groupby(ordered, lambda one: one[1] - one[0]))
    spans = (
        [_("{low} to {high}", low=run[0], high=run[-1])] if len(run) > 2 else map(str, run)
        for run in runs
    )
    return and_list(one for span in spans for one in span)


def reporting_unit(dossier: Dossier, output: str) -> str:
    own = dossier.graph.outputs[output].unit or "1"
    if "nfr" in dossier.graph.codes:
        for about in nfr.layout()["pollutants"].values():
            if about["output"] == output and converts(own, about["unit"]):
                return str(about["unit"])
    return str(crt.layout()["unit"]) if converts(own, crt.layout()["unit"]) else own


def reported(dossier: Dossier, output: str, year: int) -> Total:
    return dossier.years[year].totals[output].to(reporting_unit(dossier, output))


def leading(dossier: Dossier) -> list[str]:
    """The few pollutants that stand for the rest."""
    layout = nfr.layout() if "nfr" in dossier.graph.codes else crt.layout()
    first: Sequence[str] = layout["leading"] if code_of(dossier) else ()
    return [name for name in first if name in dossier.pollutants] or dossier.pollutants[:_LEADING]


def codes_of(dossier: Dossier) -> list[str]:
    codes = dossier.graph.codes.items()
    return [f"{key.upper()} {code}" for key, code in codes if key in ("nfr", "crt")]


def code_of(dossier: Dossier) -> str:
    return ", ".join(codes_of(dossier))


def title_of(dossier: Dossier) -> str:
    graph = dossier.graph
    titles = glossary_of(graph)
    return (titles.title(graph.title) if graph.rule.codes else "") or titles.methodology()


@lru_cache(maxsize=16)
def glossary_of(graph: Graph) -> Glossary:
    return Glossary(graph.ruleset, graph.rule.name)


def called(dossier: Dossier, label: str) -> str:
    return glossary_of(dossier.graph).name(label, alone=True)


def marks(total: Total) -> str:
    return "*" * (total.coverage is not None) + "‡" * bool(total.filled)


def figure(total: Total) -> str:
    return total.notations[0][0].key if total.value is None else number(total.value) + marks(total)


def legend(rows: Iterable[Iterable[str]]) -> list[str]:
    text = "".join(cell for row in rows for cell in row)
    meanings = {
        "*": _("Some rows are not estimated."),
        "†": _("The interval leaves out a factor that has none."),
        "‡": _("It rests on years that were filled from others."),
    }
    return [f"{mark} {meaning}" for mark, meaning in meanings.items() if mark in text]
