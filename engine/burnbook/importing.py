"""A chapter of the EEA's emission factor database, saved as a ruleset."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from burnbook.errors import InputError, Problem
from burnbook.knowledge.rulesets.naming import MAIN_FILE
from burnbook.support.writing import atomically
from burnbook.text import yaml


@dataclass(frozen=True)
class Imported:
    """The new ruleset's name, how many rows it holds, and why each other row is left out."""

    ruleset: str
    imported: int
    skipped: tuple[Problem, ...]


def import_eea(file: str | PathLike[str], *, nfr: str, out: str | PathLike[str]) -> Imported:
    """Write the chapter `nfr` of the database as a ruleset, in the new folder `out`."""
    from burnbook.authoring.eea import find_chapter, import_chapter, read_database

    chapters = read_database(Path(file))
    code = find_chapter(chapters, nfr, Path(file))
    chapter = import_chapter(code, chapters[code])
    if chapter.document is None:
        message, cure = (
            f"no row of {code} can be expressed",
            "Write this chapter's ruleset by hand.",
        )
        raise InputError(*chapter.skipped, Problem("not-imported", message, cure))
    with atomically(Path(out), folder=True) as draft:
        (draft / MAIN_FILE).write_text(yaml(chapter.document, "ruleset"), encoding="utf-8")
        if chapter.skipped:
            lines = "".join(f"{one}\n" for one in chapter.skipped)
            (draft / "not-imported.txt").write_text(lines, encoding="utf-8")
    return Imported(chapter.name, chapter.factors, tuple(chapter.skipped))
