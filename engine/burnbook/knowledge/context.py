"""The inputs that every method accepts, because they say when a row's activity happened."""

from burnbook.errors import Location
from burnbook.knowledge.model import Bounds, InputRule

_YEAR = InputRule(
    "year",
    "integer",
    Location(),
    title={"en": "Year", "ru": "Год"},
    unit="1",
    bounds=Bounds(1000, None, 9999),
    optional=True,
    context=True,
)

EVERY_METHOD = {rule.name: rule for rule in (_YEAR,)}
