"""The units of the EEA's database, such as `kg/ha area burned` and `% of PM2.5`."""

import re
from dataclasses import dataclass

from burnbook.language.units import is_unit, parse_unit

_ACTIVITY_UNITS = {
    "kg": ("t", "mass"),
    "m2": ("ha", "area"),
    "m": ("km", "distance"),
    "GJ": ("GJ", "energy"),
    "m3": ("m3", "volume"),
    "h": ("h", "time"),
}
_COUNTED = re.compile(
    r"LTO|AAP|fire|body|person|capita|vehicle|car|bus|pair( of shoes)?|hole drilled"
)
_YEAR = ("year", "a")


class Inexpressible(Exception):
    """Says why a row is left out."""


@dataclass(frozen=True)
class Basis:
    """What a factor is multiplied by: an activity, or another pollutant's emission."""

    description: str
    unit: str
    is_share: bool = False


def read_unit(text: str, pollutant: str) -> tuple[str, Basis]:
    """The factor's unit as a ruleset writes it, and its basis."""
    text = " ".join(text.replace("–", "-").split())
    if share := re.fullmatch(r"% of (\S+)", text):
        return "%", Basis(share[1], "kg", is_share=True)
    if inverse := re.fullmatch(r"(\S+(?: [^\s]*[^\s1])??)((?: \w+-1)+)( [^/-]+)?", text):
        # "kg a-1 AAP-1 NH3" names the substance last, and "g NH3 kg-1 N applied" the activity.
        rest = inverse[3] or ""
        emitted = inverse[1] + rest * (rest.strip() == pollutant or len(inverse[2].split()) > 1)
        text = (
            emitted
            + inverse[2].replace(" ", "/").replace("-1", "")
            + rest * (emitted == inverse[1])
        )
    emitted, *divisors = (part.strip() for part in text.split("/"))
    if not divisors or "-1" in text:
        raise Inexpressible(
            f"the unit {text!r} is not a mass per activity" if text else "it has no unit"
        )
    mass, _, substance = emitted.partition(" ")
    if not (is_unit(mass) and parse_unit(mass).converts_to(parse_unit("kg"))):
        raise Inexpressible(f"{mass!r} is not an unambiguous unit of mass")
    if substance not in ("", pollutant) and (substance, pollutant) != ("I-TEQ", "PCDD/F"):
        raise Inexpressible(f"it gives a mass of {substance}, not of {pollutant}")
    if len(divisors) > 1:
        if not all(_COUNTED.fullmatch(one) or one in _YEAR or is_unit(one) for one in divisors):
            raise Inexpressible(f"the activity in {text!r} is not a plain product")
        return mass, Basis(" × ".join(sorted(divisors)), "1")
    if _COUNTED.fullmatch(divisors[0]):
        return mass, Basis(f"{divisors[0]} count", "1")
    per, _, description = divisors[0].partition(" ")
    for like, (unit, dimension) in _ACTIVITY_UNITS.items():
        if is_unit(per) and parse_unit(per).converts_to(parse_unit(like)):
            return f"{mass}/{per}", Basis(description.lower() or dimension, unit)
    raise Inexpressible(f"{per!r} is not an unambiguous unit of activity")
