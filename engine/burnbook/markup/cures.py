"""A cure that names a flag or an argument, in the words of a page."""

import re

from burnbook.translation import said

_SENTENCE = re.compile(r"(?:'[^'\n]*'|\"[^\"\n]*\"|[^\n])+?(?:(?<=[.!?])(?=\s|$)|(?=\n)|$)")
_CONDITION = re.compile(r"(If .+?), (?:pass|give|write|add) ")
_KEY = r"mapping(?:=|: )\{"

# The first that a sentence names decides.
_CURES = {
    r"write adds_to": said("Tick “Has other fires than the rest” for one of them."),
    r"missing: \[": said("Name that text as an empty cell under “Sheet and spelling”."),
    r"write columns: .*share": said("Say that the other column is the share that counts."),
    r"write share_of": said("Say which column is the whole, and give % as the unit of per cents."),
    r"mapping's wide columns": said("Leave that column unread."),
    rf"--keep-totals|{_KEY}.keep_totals": said(
        "Tick “Use rows of totals as ordinary rows” to count them."
    ),
    rf"--where|{_KEY}.where": said("Name them under “Rows to leave out”."),
    rf"--(?:map|set)\b|{_KEY}(?:.set|.columns.: \{{.\w+.: ['\"])|mapping's columns|with set:": said(
        "Choose its column, or give all rows one value."
    ),
    rf"--unit|unit_column|{_KEY}.columns": said("Give the unit beside the column."),
    rf"--(?:decimal|dates|sheet|encoding)|{_KEY}.d|mapping's (?:sheet|encoding)": said(
        "Say which under “Sheet and spelling”."
    ),
    r"--skip-invalid|skip_invalid[=:]": said(
        "Correct them, or tick “Go on without rejected rows”."
    ),
    r"--from|`start` and `end`": said("Choose a longer time step."),
    r"--step|`step`": said("For yearly steps, a year is enough."),
    r"`burnbook verify`|RunFolder\.verify": said("Verify the run."),
    r"`burnbook diff`|, and diff the two": said("Run it again, and compare the two."),
    r"`burnbook inspect`|Method\.inspect": said("Say what each of those columns is."),
    r"--spread|--force|--disable-plugin|`burnbook |Method\.|=True|docs/\w+\.md|_plugins=": "",
}
_ANY = re.compile("|".join(_CURES))


def without_commands(text: str) -> str:
    return _SENTENCE.sub(_worded, text).strip() if _ANY.search(text) else text


def without_cures(text: str) -> str:
    """For a document, whose reader can act on none of them."""
    return _SENTENCE.sub(lambda one: "" if _ANY.search(one[0]) else one[0], text).strip()


def _worded(match: re.Match[str]) -> str:
    sentence = match[0]
    found = [(at.start(), cure) for key, cure in _CURES.items() if (at := re.search(key, sentence))]
    if not found:
        return sentence
    cure = min(found, key=lambda one: one[0])[1]
    if condition := _CONDITION.match(sentence.strip()):
        cure = f"{condition[1]}, {cure[:1].lower()}{cure[1:]}"
    return f" {cure}" if cure else ""
