"""The columns that are likely to hold an input, by their units, their words and their cells."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass

from burnbook.activity.layout.headings import Header, Heading, is_numeric, year_in
from burnbook.activity.layout.sources import has_unit
from burnbook.activity.unit_words import mention, readings, unit_in
from burnbook.activity.vocabulary import hints
from burnbook.errors import listing
from burnbook.evaluation.records.validation import RecordValidator, spellings
from burnbook.knowledge.rulesets.model import InputRule
from burnbook.language.values import fold_name

_LISTED = 4
_DATE = re.compile(r"\d{1,4}[-./]\d\d?[-./]\d{1,4}")


@dataclass(frozen=True)
class Candidate:
    heading: Heading
    name: str  # that means this column alone
    unit: str | None
    words: int  # how many of its words suggest the input
    cells_fit: bool  # they are years, dates or classes, as the input's are

    @property
    def merit(self) -> int:
        return 2 * bool(self.unit or self.cells_fit) + self.words


def candidates(
    header: Header, rule: InputRule, validator: RecordValidator, taken: Collection[Heading] = ()
) -> list[Candidate]:
    """The likeliest first."""
    found = []
    for heading in (one for one in header.headings if one not in taken):
        texts = [heading.name, *heading.groups, heading.unit or ""]
        unit, cells_fit, sample = None, False, heading.sample
        if rule.kind == "quantity" and sum(map(is_numeric, sample)) * 2 <= len(sample):
            continue
        if has_unit(rule):
            unit = next(
                filter(None, (mention(text, rule.unit or "1").unit for text in texts)), None
            )
            if not unit and any(rest and unit_in(rest) for _, rest in readings(heading.name)):
                continue  # its unit is of something else
        elif classes := validator.classes.get(rule.name):
            cells_fit = any(len(cell) > 2 and classes.find(cell) for cell in sample)
        elif rule.name == "year" or rule.kind == "time":
            fits = year_in if rule.name == "year" else _DATE.match
            if not (cells_fit := sum(bool(fits(cell)) for cell in sample) * 5 > len(sample) * 4):
                continue
        words = suggesting(" ".join(texts), rule)
        if words or (unit and rule.unit != "1") or cells_fit:
            found.append(Candidate(heading, header.name_for(heading), unit, words, cells_fit))
    return sorted(found, key=lambda one: -one.merit)[:_LISTED]


def suggesting(text: str, rule: InputRule) -> int:
    """How many of the input's names and hints stand in the text."""
    words = _bare(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    known = {*spellings(rule), *rule.hints, *hints(rule.name)}
    return sum(phrase in words for phrase in set(map(_bare, known)))


def _bare(text: str) -> str:
    """Without case, accents or signs, and with a space on either side of each word."""
    letters = (one for one in unicodedata.normalize("NFKD", text) if not unicodedata.combining(one))
    return " ".join(["", *re.findall(r"[^\W\d_]+", fold_name("".join(letters))), ""])


def described(candidate: Candidate) -> str:
    return f"{candidate.name} ({listing(one[:20] for one in candidate.heading.sample[:3])})"
