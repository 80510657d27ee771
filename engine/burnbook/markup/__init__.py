"""Traces, formulas, figures and charts as HTML, for the reports and for any page of your own."""

from collections.abc import Callable
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup, escape

from burnbook import translation
from burnbook.evaluation.doubts import doubts, reach_text
from burnbook.evaluation.traces.text import surveys_text
from burnbook.knowledge.rulesets.remarks import english
from burnbook.markup import figures
from burnbook.markup.charts import curve_chart, series_chart
from burnbook.markup.formulas import formula, in_words
from burnbook.markup.glossary import Glossary, current
from burnbook.translation import LANGUAGES

__all__ = ["LANGUAGES", "Glossary", "environment", "stylesheet"]


class _Template(Template):
    def render(self, *args: Any, **kwargs: Any) -> str:
        """The macros see `lang`, `mass_unit` and `glossary` without being handed them."""
        values = dict(*args, **kwargs)
        lang, unit, glossary = (values.get(key) for key in ("lang", "mass_unit", "glossary"))
        token = figures.mass_unit.set(unit if unit in list(figures.MASSES) else None)
        try:
            with (
                translation.speaking(
                    str(lang) if lang in list(LANGUAGES) else translation.language()
                ),
                (glossary if isinstance(glossary, Glossary) else current()).used(),
            ):
                return super().render(values)
        finally:
            figures.mass_unit.reset(token)


def _said(message: str, /, **values: object) -> Markup:
    return escape(translation._(message)).format(**values)


def _counted(one: str, many: str, count: int, /, **values: object) -> Markup:
    places = {name: f"{{{name}}}" for name in values}
    return escape(translation.plural(one, many, count, **places)).format(**values)


def _with_glossary(glossary: Glossary | None, caller: Callable[[], str]) -> str:
    with (glossary or Glossary()).used():
        return caller()


def environment() -> Environment:
    """A new Jinja environment that escapes all text. Its template `macros.html` has the parts."""
    jinja = Environment(
        loader=PackageLoader(__name__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.template_class = _Template
    jinja.filters.update(
        number=figures.number,
        unit=figures.unit,
        scaled=figures.scaled,
        formula=formula,
        in_words=in_words,
        english=english,
        surveys=surveys_text,
        doubts=lambda total: doubts(total, current().name, current().method),
        reach=lambda change: current().text(reach_text(change, current().name)),
        called=lambda label, alone=False: current().name(label, alone=alone),
        titled=lambda title: current().title(title),
        worded=lambda text: current().text(text),
        translated=translation.translated,
    )
    jinja.globals.update(
        curve_chart=curve_chart,
        series_chart=series_chart,
        fitting=figures.fitting,
        titles=current,
        with_glossary=_with_glossary,
        language=translation.language,
        plural=_counted,
        _=_said,
    )
    return jinja


def stylesheet() -> Markup:
    return Markup((files(__name__) / "burnbook.css").read_text(encoding="utf-8"))
