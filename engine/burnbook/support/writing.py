"""Writing that loses nothing: whole or not at all, and never over what is there unless asked."""

import gc
import glob
import os
import platform
import re
import secrets
import shutil
import sys
import traceback
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from burnbook.errors import InputError, Location, Problem

# A spreadsheet runs text that starts so as a formula. A plain signed number is harmless.
FORMULA_START = r"^[=@\t\r+\-]"
SIGNED_NUMBER = r"^[+\-][0-9.,]*([eE][+\-]?[0-9]+)?$"
LOCKED = "If it is open in Excel or another program, close it."


def defused(text: str) -> str:
    """Text for a CSV cell, which a spreadsheet will show and not run."""
    is_formula = re.match(FORMULA_START, text) and not re.match(SIGNED_NUMBER, text)
    return f"'{text}" if is_formula else text


def refuse_existing(target: Path, cure: str = "Choose another name, or pass --force.") -> None:
    if os.path.lexists(target):
        raise InputError(Problem("file-exists", "this already exists", cure, Location(str(target))))


@contextmanager
def atomically(target: Path, *, overwrite: bool = False, folder: bool = False) -> Iterator[Path]:
    """Yields a hidden path beside `target`, which takes its name once the block succeeds."""
    cure = "Choose another name." if folder else "Choose another name, or pass --force."
    if not overwrite:
        refuse_existing(target, cure)
    prefix = f".{target.name[:100]}.{zlib.crc32(platform.node().encode()):x}-"
    draft = target.parent / f"{prefix}{os.getpid()}-{secrets.token_hex(4)}.partial"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        _sweep(target.parent, prefix)
        if folder:
            draft.mkdir()
        yield draft
        for path in draft.rglob("*") if folder else [draft]:
            if path.is_file():
                with path.open("r+b") as stream:
                    os.fsync(stream.fileno())
        if not overwrite:
            refuse_existing(target, cure)
        draft.replace(target)
    except Exception as error:
        # Under openpyxl, lxml has an error of its own for a full disk.
        if not (isinstance(error, OSError) or type(error).__name__ == "SerialisationError"):
            raise
        _quietly_drop(error)
        raise unwritable(error, str(target)) from None
    finally:
        _remove(draft)


def unwritable(error: Exception, name: str) -> InputError:
    cure = "Check the folder, its permissions and the free space."
    cause = getattr(error, "strerror", None) or error
    if isinstance(error, PermissionError):
        cure = f"{LOCKED} {cure}"
    return InputError(Problem("unwritable", f"cannot be written: {cause}", cure, Location(name)))


def _quietly_drop(error: Exception) -> None:
    """A writer that was cut short fails again when it is collected, and Python would print that."""
    hook, sys.unraisablehook = sys.unraisablehook, lambda unraisable: None
    try:
        failure: BaseException | None = error
        while failure:
            traceback.clear_frames(failure.__traceback__)
            failure = failure.__context__
        gc.collect()
    finally:
        sys.unraisablehook = hook


def _remove(draft: Path) -> None:
    if draft.is_dir():
        shutil.rmtree(draft, ignore_errors=True)
    elif os.path.lexists(draft):
        draft.unlink()


def _sweep(folder: Path, prefix: str) -> None:
    """Remove the drafts of this target that killed processes of this machine left behind."""
    for draft in folder.glob(f"{glob.escape(prefix)}*.partial") if os.name == "posix" else ():
        try:
            os.kill(int(draft.name.removeprefix(prefix).partition("-")[0]), 0)  # only asks
        except ProcessLookupError:
            _remove(draft)
        except (PermissionError, ValueError, OverflowError):
            continue
