import atexit
import gc
import os

from burnbook.cli import main

_NEW_OBJECTS = 20_000  # between searches for garbage; Python's own 700 slows every import


def start() -> None:
    """The command line as a process of its own, which need not tidy its memory as it ends."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, and it does little
    gc.freeze()
    gc.set_threshold(_NEW_OBJECTS)
    atexit.register(gc.freeze)
    main(prog_name="burnbook")


if __name__ == "__main__":
    start()
