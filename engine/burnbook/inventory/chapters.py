"""A build's chapter, and what its folder keeps so that it can be written again."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from burnbook.exports.chapter.document import write_document
from burnbook.exports.chapter.outline import Chapter
from burnbook.exports.chapter.page import write_page
from burnbook.exports.chapter.words import code_of
from burnbook.exports.nfr import Cover
from burnbook.inventory.plan import Plan
from burnbook.inventory.recalculating import Recalculation
from burnbook.runs.folders.manifest import write_json
from burnbook.runs.review.dossier import Dossier
from burnbook.translation import said, speaking, translated
from burnbook.types.inventories import BuildData
from burnbook.types.review import NoteData

_KEPT = "chapter.json"


def keep_for_chapter(folder: Path, plan: Plan, changes: Recalculation | None) -> None:
    kept = {
        "title": plan.document.get("title", said("The inventory {name}", name=plan.name)),
        "cover": [plan.cover.country, plan.cover.date, plan.cover.version],
        "diffs": changes and {one.run.folder.name: diff for one, diff in changes.diffs.items()},
        "removed": [[one.source, code_of(one)] for one in changes.removed] if changes else [],
        "categories": changes.categories if changes else [],
    }
    write_json(folder / _KEPT, kept)


def write_chapter(
    folder: Path,
    dossiers: Sequence[Dossier],
    results: BuildData,
    notes: Sequence[NoteData],
    lang: str,
    targets: Mapping[str, Path],
) -> None:
    """`targets` are by format."""
    kept = json.loads((folder / _KEPT).read_bytes())
    named = {one.run.folder.name: one for one in dossiers}
    diffs = (
        None if kept["diffs"] is None else {named[one]: diff for one, diff in kept["diffs"].items()}
    )
    with speaking(lang):
        chapter = Chapter(
            translated(kept["title"]),
            Cover(*kept["cover"]),
            dossiers,
            results["warnings"],
            notes,
            results["findings"],
            diffs,
            kept["removed"],
            kept["categories"],
        )
        blocks = list(chapter.blocks())
        if "docx" in targets:
            write_document(chapter.title, blocks, targets["docx"])
        if "html" in targets:
            write_page(blocks, targets["html"])
