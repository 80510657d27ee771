"""A shapefile is several files, so a run takes them as one zip."""

import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePath

from burnbook.activity.formats import File
from burnbook.activity.formats.shapes import SIDE_SUFFIXES
from burnbook.support.writing import unwritable

# These come with a shapefile too, and hold nothing that is needed.
_OTHER_SUFFIXES = (".sbn", ".sbx", ".qix", ".qmd", ".qpj", ".xml", ".fix")


@contextmanager
def bundled(files: Sequence[File]) -> Iterator[list[File]]:
    """Side files are those that are given with it, or else those that lie beside it."""
    with ExitStack() as stack:
        found = list(files)
        for file in dict.fromkeys(
            one for one in files if one.name.lower().endswith(".shp") and one.path.is_file()
        ):
            stem = file.name[:-4]
            given = [
                one
                for one in found
                if one.name.startswith(f"{stem}.")
                and one.name.lower().endswith((*SIDE_SUFFIXES, *_OTHER_SUFFIXES))
            ]
            parts = _beside(file.path) | {
                PurePath(one.name).suffix.lower(): one.path for one in given
            }
            parts = {suffix: parts[suffix] for suffix in SIDE_SUFFIXES if suffix in parts}
            try:
                target = Path(stack.enter_context(tempfile.TemporaryDirectory()), "shapefile.zip")
                with zipfile.ZipFile(target, "w") as archive:
                    for suffix, path in {".shp": file.path, **parts}.items():
                        with File(path, stem + suffix).open() as stream:
                            archive.writestr(
                                zipfile.ZipInfo(PurePath(stem).name + suffix), stream.read()
                            )
            except OSError as error:
                raise unwritable(error, f"a temporary copy of {file.name}") from None
            found = [
                File(target, one.name) if one == file else one for one in found if one not in given
            ]
        yield found


def _beside(path: Path) -> dict[str, Path]:
    spelt = (path.with_suffix(form) for one in SIDE_SUFFIXES for form in (one.upper(), one))
    return {
        one.suffix.lower(): one for one in spelt if path.suffix.lower() == ".shp" and one.is_file()
    }
