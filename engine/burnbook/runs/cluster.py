"""Files evaluated on Dask workers, which get the rules and each file from the client.

A file is one task, and a task changes nothing but its own result. So when a worker dies the
scheduler can do its tasks again, and the client still takes each file's share exactly once.
"""

import json
import tempfile
import time
import warnings
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from burnbook import wording
from burnbook.activity.formats import File
from burnbook.activity.mapping import FileMapping
from burnbook.errors import InputError, Location, Problem
from burnbook.evaluation.spread import Uncertainty
from burnbook.evaluation.tables.evaluator import TableEvaluator
from burnbook.knowledge.loading import RuleFiles
from burnbook.knowledge.plugins.supplies import collect
from burnbook.runs.all_files import Outcome, run_file
from burnbook.runs.folders import manifest
from burnbook.runs.folders.stored import Rebuild
from burnbook.runs.input_files import unchanged
from burnbook.runs.job import Job, Progress
from burnbook.support.extras import require

_CONNECT_SECONDS = 10
_SECONDS_WITHOUT_WORKERS = 60
_TASKS_PER_THREAD = 2  # sent ahead; more would only fill the scheduler's memory with files


@dataclass(frozen=True)
class _Order:
    """A job as it travels."""

    rebuild: Rebuild
    rules: RuleFiles
    about: str  # the manifest's keys on the method and the versions, as JSON
    mapping: FileMapping
    skip_invalid: bool
    uncertainty: Uncertainty | None
    keeps_rows: bool
    side_files: dict[str, bytes]


@dataclass(frozen=True)
class Cluster:
    """An executor for `execute`."""

    address: str
    rules: RuleFiles
    rebuild: Rebuild

    def __call__(
        self, job: Job, files: Sequence[File], folder: Path | None, progress: Progress | None
    ) -> Iterator[Outcome]:
        about = json.dumps(manifest.about_method(job.evaluator.graph))
        order = _Order(
            self.rebuild,
            self.rules,
            about,
            job.mapping,
            job.skip_invalid,
            job.uncertainty,
            bool(folder),
            {name: _content(one) for name, one in job.side_files.items()},
        )
        with self._connected() as client:
            waiting, sent = deque(enumerate(files)), deque[tuple[File, Any]]()
            while waiting or sent:
                while waiting and len(sent) < _TASKS_PER_THREAD * self._threads(client):
                    position, file = waiting.popleft()
                    with warnings.catch_warnings():
                        warnings.filterwarnings("ignore", "Sending large graph")
                        task = client.submit(
                            _work, order, _content(file), file.name, position, pure=False
                        )
                    sent.append((file, task))
                outcome, parts = self._result(client, *sent.popleft())
                for name, content in parts.items() if folder else ():
                    (path := Path(folder or "", name)).parent.mkdir(exist_ok=True)
                    path.write_bytes(content)
                if progress:
                    progress(outcome[0].tally.counts.read)
                yield outcome

    def _connected(self) -> Any:
        distributed = require("distributed", "cluster")
        try:
            return distributed.Client(self.address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError):
            raise self._fault(
                "does not answer", "Give its address, such as tcp://HOST:8786."
            ) from None

    def _threads(self, client: Any) -> int:
        for _ in range(_SECONDS_WITHOUT_WORKERS):
            try:
                if threads := sum(client.nthreads().values()):
                    return int(threads)
            except (OSError, AttributeError, RuntimeError):  # how a client that has closed fails
                raise self._fault("has stopped", "Start it, and run again.") from None
            time.sleep(1)
        raise self._fault("has no workers", "Start some with `dask worker`.")

    def _result(self, client: Any, file: File, task: Any) -> tuple[Outcome, dict[str, bytes]]:
        while True:
            try:
                result: tuple[Outcome, dict[str, bytes]] = task.result(timeout=5)
                return result
            except TimeoutError:
                self._threads(client)
            except require("distributed", "cluster").KilledWorker:
                message, cure = (
                    "each worker that took this file died",
                    "Give the workers more memory.",
                )
                raise InputError(Problem("cluster", message, cure, Location(file.name))) from None
            except (CancelledError, ImportError, OSError, RuntimeError) as error:
                cure = "Check that it runs, and that it and its workers have this Burnbook."
                raise self._fault(f"failed with {type(error).__name__}", cure) from None

    def _fault(self, what: str, cure: str) -> InputError:
        return InputError(Problem("cluster", f"the scheduler at {self.address} {what}", cure))


def _content(file: File) -> bytes:
    with unchanged(file), file.open() as stream:
        return stream.read()


def _work(
    order: _Order, content: bytes, name: str, position: int
) -> tuple[Outcome, dict[str, bytes]]:
    wording.keeps_flags.set(True)
    evaluator = _evaluator(order.rebuild, order.rules, order.about)
    with tempfile.TemporaryDirectory() as scratch:
        beside = {
            name: File(Path(scratch, str(at)), name) for at, name in enumerate(order.side_files)
        }
        for one in beside.values():
            one.path.write_bytes(order.side_files[one.name])
        job = Job(evaluator, order.mapping, order.skip_invalid, order.uncertainty, beside)
        (path := Path(scratch, "input")).write_bytes(content)
        outcome = run_file(
            job, File(path, name), position, path.parent if order.keeps_rows else None
        )
        return outcome, {
            part["path"]: Path(scratch, part["path"]).read_bytes() for part in outcome[1]
        }


@lru_cache(maxsize=4)
def _evaluator(rebuild: Rebuild, rules: RuleFiles, about: str) -> TableEvaluator:
    facts = json.loads(about)
    theirs = facts["versions"] | {"python": None}
    ours = manifest.versions() | {"python": None}
    if facts["needs_plugins"]:
        theirs |= {one["plugin"]: one["version"] for one in facts["plugins"].values()}
        ours |= {one.name: one.version for one in collect().plugins}
    for name in (name for name in theirs if theirs[name] != ours.get(name)):
        message = f"a worker has {name} {ours.get(name, 'missing')}, and the client {theirs[name]}"
        raise InputError(Problem("cluster", message, "Install the same version on both."))
    with tempfile.TemporaryDirectory() as scratch:
        return rebuild(Path(scratch), facts, rules.write(Path(scratch)))
