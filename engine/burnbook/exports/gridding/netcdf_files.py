"""Opens NetCDF files. The library is not safe in threads, and on Windows takes only ASCII paths."""

import mmap
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import RLock
from typing import Any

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
