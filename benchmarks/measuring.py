"""The best of several tries, since other work on the machine only ever slows one down."""

import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from dataclasses import dataclass

# A child's peak memory starts from its parent's, so a small process stands between.
_METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@dataclass(frozen=True, order=True)
class Process:
    seconds: float
    megabytes: float
    printed: str

    def __str__(self) -> str:
        return f"{shown(self.seconds)}, {self.megabytes:.0f} MB"


def call(action: Callable[[], object]) -> float:
    """Seconds for one call."""
    action()
    start = time.perf_counter()
    action()
    number = max(1, int(0.1 / (time.perf_counter() - start)))
    return min(timeit.repeat(action, number=number, repeat=9)) / number


def process(*arguments: object, tries: int = 5) -> Process:
    """`arguments` are Python's."""

    def once() -> Process:
        command = [sys.executable, "-c", _METER, sys.executable, *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(done.stderr)
        printed, _, meter = done.stdout.rstrip().rpartition("\n")
        seconds, kibibytes = map(float, meter.split())
        return Process(seconds, kibibytes * 1024 / 1e6, printed)

    return min(once() for _ in range(tries))


def shown(seconds: float) -> str:
    unit, size = next(
        pair for pair in (("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9)) if seconds >= pair[1]
    )
    return f"{seconds / size:.3g} {unit}"
