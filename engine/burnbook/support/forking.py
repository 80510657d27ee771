"""Polars' threads do not survive a fork, and a child that needs them would wait for ever."""

import os
import sys
from contextlib import suppress
from pathlib import Path

from burnbook.errors import InputError, Problem

_TASKS = Path("/proc/self/task")
_THREAD_NAMES = ("polars-0", "async-executor", "tokio-")

_has_used = _had_threads = _is_stranded = False


def require_threads() -> None:
    """Call it before any work with tables."""
    global _has_used
    _has_used = True
    if _is_stranded:
        message = (
            "this process was forked after Polars had started its threads, so tables would hang"
        )
        cure = 'Start the workers with multiprocessing.get_context("spawn"). Records still work.'
        raise InputError(Problem("forked", message, cure))


def _before() -> None:
    global _had_threads
    _had_threads = _has_used and "polars" in sys.modules
    for task in _TASKS.glob("*/comm") if "polars" in sys.modules else ():
        with suppress(OSError):
            _had_threads |= task.read_text().startswith(_THREAD_NAMES)


def _in_child() -> None:
    global _is_stranded
    _is_stranded |= _had_threads


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before, after_in_child=_in_child)
