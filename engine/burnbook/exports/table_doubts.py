"""What a method computes, but a reporting table would give as NE or put in the wrong row."""

import re
from collections.abc import Iterator, Mapping, Sequence
from unicodedata import normalize

from burnbook.exports import nfr
from burnbook.exports.crt import figures
from burnbook.exports.crt.rows import knows_classes
from burnbook.knowledge.graph import computed_outputs
from burnbook.runs.review.dossier import Dossier
from burnbook.translation import said

_LATIN = str.maketrans("ВСНОРМТХх", "BCHOPMTXx")  # as a Russian keyboard types them


def reported(dossier: Dossier, convention: str) -> list[str]:
    """The outputs that its table has columns for."""
    if convention == "nfr":
        return [one["output"] for one in nfr.layout()["pollutants"].values()]
    return figures.gases_of(figures.layout()["tables"][figures.crt_code(dossier)])


def table_doubts(dossier: Dossier, convention: str) -> Iterator[str]:
    """`convention` is nfr or crt."""
    if convention == "nfr":
        columns = nfr.layout()["pollutants"].values()
        yield from _misnamed(dossier, {one["output"]: one.get("like", ()) for one in columns})
    else:
        outputs, likes = figures.layout()["outputs"], figures.layout()["like"]
        given = dossier.graph.outputs.keys()
        absent = (name for name in reported(dossier, "crt") if given.isdisjoint(outputs[name]))
        yield from _misnamed(dossier, {name: likes[name] for name in absent})
        table = figures.layout()["tables"][code := figures.crt_code(dossier)]
        if "named_by" in table and not knows_classes(table, dossier.graph):
            fault = said("Table {table} knows none of the method's crops.", table=code)
            cure = said(
                "Call their input {name}, and give them their English names as aliases.",
                name=table["named_by"],
            )
            yield f"{fault} {cure}"
        measures = dossier.graph.activities
        if measures and not any(figures.is_burnt(table, one) for one in measures):
            yield said(
                "Table {table} gives the activity as NE, as no title of it says that it was burnt.",
                table=code,
            )
    if not dossier.graph.activities:
        yield said(
            "The tables give the activity as NE, as the ruleset does not say which it is."
            " Name it there under the key activity."
        )


def _misnamed(dossier: Dossier, wanted: Mapping[str, Sequence[str]]) -> Iterator[str]:
    """Nothing is taken on a likeness, as NO2 may be all of NOx or a part of it."""
    computed = set(computed_outputs(dossier.graph))
    for name, likes in wanted.items():
        spellings = set(map(_letters, (name, *likes)))
        alike = [one for one in dossier.pollutants if _letters(one) in spellings]
        if alike and name not in computed:
            fault = said(
                "The tables give {name} as NE, though the method computes {other}.",
                name=name,
                other=alike[0],
            )
            cure = said("If they are the same, call that output {name}.", name=name)
            yield f"{fault} {cure}"


def _letters(name: str) -> str:
    """Co is cobalt, so case is kept where a name is that short."""
    plain = re.sub(r"[\W_]", "", normalize("NFKC", name)).translate(_LATIN)
    return plain.casefold() if len(plain) > 2 or plain.islower() else plain
