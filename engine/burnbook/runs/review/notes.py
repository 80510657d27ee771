"""Reviewers' comments and sign-offs: a file beside the folder, which is only ever added to."""

import json
import os
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, cast

from burnbook import limits
from burnbook.errors import InputError, Location, Problem
from burnbook.knowledge.documents import schemas
from burnbook.knowledge.documents.located import located
from burnbook.support.writing import unwritable
from burnbook.types.review import NoteData, SubjectData


def notes_path(folder: Path) -> Path:
    folder = folder.resolve()
    return folder.with_name(f"{folder.name}.notes.jsonl")


def read_notes(folder: Path, own_hash: str) -> list[NoteData]:
    """Oldest first. Those of another hash are of another folder that had this name."""
    path = notes_path(folder)
    lines = path.read_bytes().splitlines() if path.is_file() else []
    notes = (
        _checked(line, Location(str(path), at)) for at, line in enumerate(lines, 1) if line.strip()
    )
    return [one for one in notes if one["hash"] == own_hash]


def _checked(line: bytes, where: Location | None) -> NoteData:
    problems: list[Problem] = []
    try:
        note: dict[str, Any] = dict(json.loads(line))
        schemas.validate(located(note, where or Location()), "note", problems)
    except (ValueError, TypeError, RecursionError):
        problems.append(
            Problem("damaged-file", "this is no note", "Correct or remove the line.", where)
        )
    if problems:
        raise InputError(*problems)
    del note["format"]
    return cast(NoteData, note)


def add_note(
    folder: Path, own_hash: str, name: str, text: str, about: SubjectData | None, *, signs: bool
) -> NoteData:
    name, text = " ".join(name.split()), text.replace("\r\n", "\n").strip()
    for field, is_missing in (("name", not name), ("text", not (text or signs))):
        if is_missing:
            raise InputError(
                Problem("missing-input", f"the note has no {field}", "Give one.", field=field)
            )
    note = {
        "format": schemas.FORMAT,
        "kind": "sign-off" if signs else "comment",
        "name": name,
        "time": datetime.now(UTC).isoformat(timespec="seconds"),
        "text": text,
        "hash": own_hash,
        **({"about": dict(about)} if about else {}),
    }
    line = json.dumps(note, ensure_ascii=False)
    if len(line) > limits.NOTE_CHARACTERS:
        message = f"a note is limited to {limits.NOTE_CHARACTERS:,} characters"
        raise InputError(Problem("limit", message, "Split it.", field="text"))
    added, path = _checked(content := line.encode(errors="replace"), None), notes_path(folder)
    try:
        # One write at the end of the file, so that two reviewers cannot lose each other's note.
        with path.open("a+b", buffering=0) as stream:
            stream.seek(max(stream.tell() - 1, 0))
            stream.write(b"\n" * (stream.read(1) not in (b"", b"\n")) + content + b"\n")
            os.fsync(stream.fileno())
    except OSError as error:
        raise unwritable(error, str(path)) from None
    return added
