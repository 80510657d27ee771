"""A worker: it reads the folders of jobs from standard input, and prints a line for each."""

import os
import pickle
import sys
import tempfile
from functools import lru_cache
from pathlib import Path
from queue import SimpleQueue
from threading import Thread

from flask import Flask

from burnbook_web.app import worker_app
from burnbook_web.jobs.orders import ORDER, Order, save_answer


@lru_cache(maxsize=4)
def _app(site: bytes, working_folder: Path) -> Flask:
    return worker_app(**pickle.loads(site))


def _work(folder: Path) -> None:
    order: Order = pickle.loads((folder / ORDER).read_bytes())
    os.chdir(order.working_folder)
    sys.path[:] = order.module_folders
    tempfile.tempdir = str(folder)  # so that nothing is left if this process is killed
    app = _app(order.site, order.working_folder)
    with app.request_context(order.environ(folder)), app.full_dispatch_request() as response:
        save_answer(response, folder)


def _listen(folders: SimpleQueue[str]) -> None:
    for line in sys.stdin.buffer:
        folders.put(os.fsdecode(line.rstrip(b"\r\n")))
    os._exit(0)  # the server has gone


def main() -> None:
    done, folders = os.dup(1), SimpleQueue[str]()
    os.dup2(2, 1)  # whatever a plugin prints is no answer
    Thread(target=_listen, args=[folders], daemon=True).start()
    while True:
        _work(Path(folders.get()))
        os.write(done, b"done\n")


if __name__ == "__main__":
    main()
