"""gzip, bzip2, xz and zip. The unpacked bytes are counted, whatever a header claims."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import PurePosixPath
from typing import IO, NoReturn

from burnbook import limits
from burnbook.activity.formats.content import Content, Scratch
from burnbook.activity.formats.grid import refuse
from burnbook.activity.formats.shapes import SIDE_SUFFIXES
from burnbook.errors import BurnbookError, Location, listing

_STREAMS = {rb"\x1f\x8b": "gzip", rb"BZh[1-9](1AY&SY|\x17rE8P)": "bz2", rb"\xfd7zXZ": "lzma"}
_TABLE = re.compile(
    r"\.(csv|tsv|tab|psv|txt|dat|(geo|nd)?json|jsonl|parquet|xls[xmb]?|ods|shp|gpkg|gz|bz2|xz|zip)$",
    re.I,
)
_LITTER = re.compile(r"(^|/)(__MACOSX/|\.[^./]|~\$|Thumbs\.db$|desktop\.ini$)")
_SIDE_FILE = re.compile(
    r"(read[-_ ]?me|lisez[-_ ]?moi|liesmich|leeme|licen[cs]e|copying|copyright|citation"
    r"|changelog|metadata|datapackage)(?![a-z])",
    re.I,
)
_PIECE_BYTES = 1 << 20


def is_compressed(start: bytes) -> bool:
    return any(re.match(mark, start) for mark in _STREAMS)


class Unpacker:
    """Unpacks one file and the archives within it, under one limit."""

    def __init__(self, name: str) -> None:
        self.where = Location(name)
        self.scratch = Scratch()
        self.tables = 0

    def stream(self, content: Content, start: bytes) -> Content:
        module = next(module for mark, module in _STREAMS.items() if re.match(mark, start))
        with (
            self._unpacking(),
            content.open("rb") as packed,
            import_module(module).open(packed) as stream,  # Python may be built without some
        ):
            return self.scratch.add(self._pieces(stream))

    def members(self, content: Content, wanted: re.Pattern[str] = _TABLE) -> dict[str, Content]:
        """The files of a zip that may be tables, by name."""
        with self._unpacking(), content.open("rb") as packed, zipfile.ZipFile(packed) as archive:
            members, unpacked = self._tables(archive, wanted), dict[str, Content]()
            if sum(member.file_size for member in members) > limits.UNPACKED_ARCHIVE_BYTES:
                self._refuse_size()
            for member in members:
                if member.flag_bits & 1:
                    self._refuse("unknown-format", "this archive is protected by a password")
                if member.filename in unpacked:
                    self._refuse("damaged-file", f"this archive has {member.filename} twice")
                with archive.open(member) as stream:
                    unpacked[member.filename] = self.scratch.add(self._pieces(stream))
            return unpacked

    def _tables(self, archive: zipfile.ZipFile, wanted: re.Pattern[str]) -> list[zipfile.ZipInfo]:
        files = [
            one for one in archive.infolist() if not (one.is_dir() or _LITTER.search(one.filename))
        ]
        main = [one for one in files if not _SIDE_FILE.match(PurePosixPath(one.filename).name)]
        tables = [one for one in main if wanted.search(one.filename)]
        if not tables and len(main) != 1:
            names = listing(one.filename for one in files)
            message = f"this archive holds no table. Its files: {names}"
            refuse("unknown-format", message, "Export the table as CSV or xlsx.", self.where)
        self.tables += len(tables)
        if self.tables > limits.ARCHIVE_TABLES:
            self._refuse("limit", f"the archive holds over {limits.ARCHIVE_TABLES:,} tables")
        stems = {one.filename[:-4] for one in tables if one.filename.lower().endswith(".shp")}
        sides = [
            one
            for one in main
            if one.filename[:-4] in stems and one.filename.lower().endswith(SIDE_SUFFIXES)
        ]
        return [*tables, *sides] or main

    def _pieces(self, stream: IO[bytes]) -> Iterator[bytes]:
        while piece := stream.read(_PIECE_BYTES):
            if self.scratch.size + len(piece) > limits.UNPACKED_ARCHIVE_BYTES:
                self._refuse_size()
            yield piece

    @contextmanager
    def _unpacking(self) -> Iterator[None]:
        try:
            yield
        except BurnbookError:
            raise
        except (NotImplementedError, ImportError):
            self._refuse("unknown-format", "this archive is packed by a method that is not read")
        except Exception as error:  # each method has errors of its own
            if isinstance(error, OSError) and error.errno:
                self._refuse("unreadable-file", f"cannot be unpacked: {error.strerror}")
            refuse("damaged-file", "this archive is damaged", "Get it again.", self.where)

    def _refuse_size(self) -> NoReturn:
        self._refuse(
            "limit", f"the archive unpacks to over {limits.UNPACKED_ARCHIVE_BYTES:,} bytes"
        )

    def _refuse(self, code: str, message: str) -> NoReturn:
        refuse(code, message, "Unpack it, and give the table itself.", self.where)
