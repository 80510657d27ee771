"""The best of several tries, since other work on the machine only ever slows one down."""

import subprocess
import sys
import timeit
from collections.abc import Callable, Sequence
from dataclasses import dataclass

# A child's peak memory starts from its parent's, so a small process stands between.
_METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.run(sys.argv[1:]).returncode
seconds, used = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
print(seconds, used.ru_utime + used.ru_stime, used.ru_maxrss)
sys.exit(status)
"""


@dataclass(frozen=True, order=True)
class Process:
    seconds: float
    cpu: float
    megabytes: float
    printed: str

    def __str__(self) -> str:
        return f"{shown(self.seconds)}, {self.megabytes:.0f} MB"


def calls(*actions: Callable[[], object]) -> list[float]:
    """Seconds for one call of each. They take turns, so that a slow spell hits all alike."""
    numbers = [max(1, int(0.03 / min(timeit.repeat(one, number=1, repeat=3)))) for one in actions]
    rounds = [
        [timeit.timeit(one, number=n) / n for one, n in zip(actions, numbers, strict=True)]
        for _ in range(15)
    ]
    return list(map(min, zip(*rounds, strict=True)))


def process(*arguments: object, status: int = 0) -> Process:
    """`arguments` are Python's."""
    command = [sys.executable, "-c", _METER, sys.executable, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != status:
        raise SystemExit(done.stderr)
    printed, _, meter = done.stdout.rstrip().rpartition("\n")
    seconds, cpu, kibibytes = map(float, meter.split())
    return Process(seconds, cpu, kibibytes * 1024 / 1e6, printed)


def processes(*commands: Sequence[object], tries: int = 7) -> list[Process]:
    rounds = [[process(*command) for command in commands] for _ in range(tries)]
    return list(map(min, zip(*rounds, strict=True)))


def shown(seconds: float) -> str:
    unit, size = next(
        pair for pair in (("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9)) if seconds >= pair[1]
    )
    return f"{seconds / size:.3g} {unit}"


Row = list[str]


def row(
    work: str,
    ours: str,
    peers: dict[str, object],
    ratio: float | None,
    target: str,
    met: bool | None,
) -> Row:
    listed = "; ".join(f"{name} {figure}" for name, figure in peers.items())
    verdict = {True: ": met", False: ": **missed**", None: ""}[met]
    return [work, ours, listed, f"{ratio:.2f}×" if ratio else "", target + verdict]
