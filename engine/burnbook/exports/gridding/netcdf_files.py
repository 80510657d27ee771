"""Opens NetCDF files. The library is not safe in threads, and on Windows takes only ASCII paths."""

import mmap
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from threading import RLock
from typing import Any

import numpy as np

from burnbook.evaluation.tables.strata import Floats
from burnbook.support.extras import require

_LOCK = RLock()


@contextmanager
def reading(path: Path) -> Iterator[Any]:
    dataset, path = require("netCDF4", "grid").Dataset, path.resolve(strict=True)
    with _LOCK, path.open("rb") as stream:
        # By its full path, which the library cannot take for an address to fetch.
        is_plain = str(path).isascii() or not path.stat().st_size
        memory = None if is_plain else mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)
        with dataset(path if is_plain else "mapped.nc", memory=memory) as opened:
            yield opened


@contextmanager
def writing(path: Path) -> Iterator[Any]:
    dataset, path = require("netCDF4", "grid").Dataset, path.resolve()
    with _LOCK, tempfile.TemporaryDirectory() as folder:
        places = (one for one in (path, Path(folder, "grid.nc")) if str(one).isascii())
        place = next(places, None)
        opened = dataset(place or "held.nc", "w", memory=None if place else 1024)
        try:
            yield opened
        finally:
            content = opened.close()
        if place is None:
            path.write_bytes(content)
        elif place != path:
            shutil.move(place, path)


class Chunks:
    """Fills the variables of a closed file. ISA-L deflates several times faster than HDF5 does."""

    def __init__(self, file: Any) -> None:
        self._variable = cache(lambda name: (file[name].id, file[name].chunks[-2:]))
        self._deflate = partial(require("isal.isal_zlib", "grid").compress, level=1)
        self._zeros = cache(lambda shape: self._deflate(np.zeros(shape)))

    def put(self, name: str, place: tuple[int, ...], field: Floats | None, rows: int) -> None:
        """One time and level of a variable whose chunks are bands of rows. None is all zeros."""
        variable, shape = self._variable(name)
        for first in range(0, rows, shape[0]):
            if field is None:
                content = self._zeros(shape)
            elif len(band := field[first : first + shape[0]]) < shape[0]:  # HDF5 stores it whole
                content = self._deflate(np.pad(band, ((0, shape[0] - len(band)), (0, 0))))
            else:
                content = self._deflate(band)
            variable.write_direct_chunk((*place, first, 0), content)


@contextmanager
def filling(path: Path) -> Iterator[Chunks]:
    with _LOCK, path.open("r+b") as stream, require("h5py", "grid").File(stream, "r+") as file:
        yield Chunks(file)
