"""The inputs that every method accepts, because they say when and where a row's activity was."""

from dataclasses import replace

from burnbook.errors import Location
from burnbook.knowledge.rulesets.model import InputRule
from burnbook.knowledge.rulesets.remarks import Bounds
from burnbook.types.rules import InputKind


def _context(name: str, kind: InputKind, en: str, ru: str, aliases: str = "") -> InputRule:
    names = tuple(filter(None, aliases.split(", ")))
    title = {"en": en, "ru": ru}
    return InputRule(name, kind, Location(), title, aliases=names, optional=True, context=True)


_RULES = (
    replace(_context("year", "integer", "Year", "Год"), unit="1", bounds=Bounds(1000, None, 9999)),
    replace(
        _context("latitude", "quantity", "Latitude, degrees north", "Широта", "lat"),
        unit="1",
        bounds=Bounds(-90, None, 90),
    ),
    replace(
        _context("longitude", "quantity", "Longitude, degrees east", "Долгота", "lon, lng, long"),
        unit="1",
        bounds=Bounds(-180, None, 360),
    ),
    _context("start", "time", "Start", "Начало", "date, start date, дата, дата начала"),
    _context("end", "time", "End", "Окончание", "end date, конец, дата окончания"),
    replace(_context("duration", "quantity", "Duration", "Продолжительность"), unit="h"),
)

EVERY_METHOD = {rule.name: rule for rule in _RULES}

MONTH = replace(
    _context("month", "integer", "Month", "Месяц"),
    unit="1",
    bounds=Bounds(1, None, 12),
    description="From 1 to 12. If it is not given, it is that of the start.",
)
"""An input only of the methods that read it, and only where nothing else has its name."""

CARRIED = {
    name: replace(_context(name, "quantity", en, ru), unit=unit)
    for name, unit, en, ru in (
        ("plume_top", "m", "Top of the plume", "Верхняя граница факела"),
        ("plume_bottom", "m", "Bottom of the plume", "Нижняя граница факела"),
        ("fire_power", "MW", "Radiative power of the fire", "Мощность излучения пожара"),
        ("boundary_layer", "m", "Height of the boundary layer", "Высота пограничного слоя"),
        ("stability", "1/s2", "Stability", "Устойчивость"),
    )
}
"""A run keeps these with its rows for a grid's levels, where the ruleset has no such name."""


def is_carried(rule: InputRule) -> bool:
    return rule.name in CARRIED and not rule.location.file
