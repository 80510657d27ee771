"""Traces, formulas, figures and charts as HTML, for the reports and for any page of your own."""

from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from burnbook.evaluation.doubts import doubts, reach_text
from burnbook.evaluation.traces.text import surveys_text
from burnbook.knowledge.rulesets.remarks import english
from burnbook.markup.charts import curve_chart, series_chart
from burnbook.markup.figures import number, unit
from burnbook.markup.formulas import formula

__all__ = ["environment", "stylesheet"]


def environment() -> Environment:
    """A new Jinja environment that escapes all text. Its template `macros.html` has the parts."""
    jinja = Environment(
        loader=PackageLoader(__name__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.filters.update(number=number, unit=unit, formula=formula, english=english)
    jinja.filters.update(doubts=doubts, reach=reach_text, surveys=surveys_text)
    jinja.globals.update(curve_chart=curve_chart, series_chart=series_chart)
    return jinja


def stylesheet() -> Markup:
    return Markup((files(__name__) / "burnbook.css").read_text(encoding="utf-8"))
