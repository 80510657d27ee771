"""Figures, names and documents as plain text, in the words of the command line."""

from os import PathLike
from pathlib import Path
from typing import Literal

from burnbook.errors import counted, quoted, suggest
from burnbook.evaluation.doubts import doubts
from burnbook.evaluation.doubts import reach_text as reach
from burnbook.evaluation.traces.text import erratum_text as erratum
from burnbook.evaluation.traces.text import figure_text as figure
from burnbook.knowledge.documents.schemas import editor_comment
from burnbook.knowledge.rulesets.remarks import english
from burnbook.language.values import format_rounded as rounded
from burnbook.language.values import format_value as value
from burnbook.support.writing import atomically
from burnbook.types.rules import Document

__all__ = [
    "counted",
    "doubts",
    "english",
    "erratum",
    "figure",
    "quoted",
    "reach",
    "rounded",
    "save",
    "suggest",
    "value",
    "yaml",
]


def yaml(document: Document, schema: Literal["ruleset", "pack", "mapping"] | None = None) -> str:
    """With `schema`, the first line tells an editor where to find it."""
    from burnbook.knowledge.documents.yaml_files import to_yaml

    return (editor_comment(schema) if schema else "") + to_yaml(document)


def save(text: str, out: str | PathLike[str], *, overwrite: bool = False) -> None:
    """The file appears whole or not at all."""
    with atomically(Path(out), overwrite=overwrite) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")
