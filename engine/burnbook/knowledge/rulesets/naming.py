"""Where a ruleset's main file is and what it is called, without the cost of checking the rest."""

from pathlib import Path

from burnbook.errors import Problem, RulesetError
from burnbook.knowledge.documents.located import read_bytes
from burnbook.support.cache import cached

MAIN_FILE = "ruleset.yaml"


def main_file(path: Path) -> Path:
    return path / MAIN_FILE if path.is_dir() else path


def own_name(path: Path, kind: str) -> str | None:
    """The text under the key `kind`, which is ruleset or pack."""

    def read() -> str | None:
        from burnbook.knowledge.documents.yaml_files import read_document

        name = read_document(path, []).get(kind)
        return name if isinstance(name, str) else None

    return cached((kind, read_bytes(path)), read)


def ruleset_name(path: Path) -> str:
    if (name := own_name(main_file(path), "ruleset")) is None:
        from burnbook.knowledge.rulesets.ruleset_reader import read_part

        problems: list[Problem] = []
        read_part(main_file(path), "ruleset", problems)
        raise RulesetError(*problems)
    return name


def is_replaceable(path: Path) -> bool:
    """A ruleset that arrives in a later release must not shut out a user's of the same name."""
    from burnbook.knowledge.documents.yaml_files import read_document

    return read_document(path, []).get("replaceable") is True
