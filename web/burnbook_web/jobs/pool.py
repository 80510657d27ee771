"""The worker processes of this server, with a bounded queue and caps on time and memory."""

import atexit
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Event, Lock, Thread

import psutil

from burnbook_web import limits
from burnbook_web.errors import Refusal
from burnbook_web.jobs.orders import PROGRESS
from burnbook_web.storage.workspace import Workspace, is_abandoned

_PREFIX = "burnbook-jobs-"
_WATCH_SECONDS = 0.05
_SMALLER = "Send less at a time, or use the command line."


@dataclass(eq=False)
class Job:
    name: str
    folder: Path
    workspace: Workspace
    address: str  # of the request that it answers
    came_from: str | None = None  # the page that asked for it
    is_wanted: Callable[[], bool] = lambda: True
    state: str = "waiting"  # then running, and done, failed or cancelled
    failure: Refusal | None = None
    is_cancelled: bool = False
    since: float = field(default_factory=time.monotonic)  # it has been in its state
    asked: float = field(default_factory=time.monotonic)  # when its page last was
    ended: Event = field(default_factory=Event)

    @property
    def rows(self) -> int:
        with suppress(OSError, ValueError):
            return int((self.folder / PROGRESS).read_text())
        return 0

    def end(self, failure: Refusal | None) -> None:
        self.failure, self.since = failure, time.monotonic()
        self.state = "done" if failure is None else "cancelled" if self.is_cancelled else "failed"
        self.ended.set()


def _cancelled() -> Refusal:
    return Refusal(409, "cancelled", "this job was cancelled", "Start it again.")


class _Worker:
    def __init__(self) -> None:
        # It must find the same Burnbook as this process has.
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "burnbook_web.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            env=environment,
            start_new_session=True,
        )
        self.lines = SimpleQueue[bytes]()
        Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        for line in self.process.stdout or ():
            self.lines.put(line)
        self.lines.put(b"")

    def do(self, job: Job) -> Refusal | None:
        assert self.process.stdin
        with suppress(OSError, psutil.Error):
            self.process.stdin.write(os.fsencode(job.folder) + b"\n")
            watched = psutil.Process(self.process.pid)
            while not (failure := self._overrun(job, watched)):
                with suppress(Empty):
                    if self.lines.get(timeout=_WATCH_SECONDS):
                        return None
                    break
            else:
                return failure
        message = "the process that did this work has stopped"
        return Refusal(503, "worker-died", message, "Try again. The server's log may say why.")

    def _overrun(self, job: Job, watched: psutil.Process) -> Refusal | None:
        job.is_cancelled |= not job.is_wanted()
        if job.is_cancelled:
            return _cancelled()
        if time.monotonic() - job.since > limits.JOB_SECONDS:
            return Refusal(413, "limit", f"this takes over {limits.JOB_SECONDS} seconds", _SMALLER)
        if watched.memory_info().rss > limits.JOB_BYTES:
            message = f"this needs over {limits.JOB_BYTES:,} bytes of memory"
            return Refusal(413, "limit", message, _SMALLER)
        return None

    def stop(self) -> None:
        with self.process:
            self.process.kill()


class Pool:
    """Nothing starts before the first job."""

    def __init__(self) -> None:
        self.jobs: dict[str, Job] = {}
        self._waiting, self._lock = SimpleQueue[Job](), Lock()
        self._idle: list[_Worker] = []
        self._folder: Path | None = None

    def admit(self, workspace: Workspace, address: str) -> Job:
        """A place in the queue, with a folder to fill before `start`."""
        with self._lock:
            self._tidy()
            open_jobs = sum(not job.ended.is_set() for job in self.jobs.values())
            if open_jobs >= limits.WORKERS + limits.WAITING_JOBS:
                message = f"the server is busy with {open_jobs} jobs, which is its limit"
                raise Refusal(429, "limit", message, "Try again in a minute.")
            name = secrets.token_hex(16)
            (folder := self._started() / name).mkdir(parents=True)
            job = self.jobs[name] = Job(name, folder, workspace, address)
        return job

    def start(self, job: Job) -> None:
        self._waiting.put(job)

    def cancel(self, job: Job) -> None:
        with self._lock:
            job.is_cancelled = not job.ended.is_set()
            if job.state == "waiting":
                job.end(_cancelled())

    def forget(self, job: Job) -> None:
        self.jobs.pop(job.name, None)
        shutil.rmtree(job.folder, ignore_errors=True)

    def _started(self) -> Path:
        if self._folder is None:
            for old in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
                if is_abandoned(old, old.name.removeprefix(_PREFIX).partition("-")[0]):
                    shutil.rmtree(old, ignore_errors=True)
            self._folder = Path(tempfile.mkdtemp(prefix=f"{_PREFIX}{os.getpid()}-"))
            atexit.register(shutil.rmtree, self._folder, ignore_errors=True)
            for _ in range(limits.WORKERS):
                Thread(target=self._serve, daemon=True).start()
        return self._folder

    def _tidy(self) -> None:
        ended = [job for job in list(self.jobs.values()) if job.ended.is_set()]
        for at, job in enumerate(reversed(ended)):
            if at >= limits.JOBS_KEPT or time.monotonic() - job.since > limits.KEPT_SECONDS:
                self.forget(job)

    def _serve(self) -> None:
        while True:
            job = self._waiting.get()
            with self._lock:
                if job.ended.is_set():
                    continue
                job.state, job.since = "running", time.monotonic()
                self._idle = [one for one in self._idle if one.process.poll() is None]
                worker = self._idle.pop() if self._idle else None
            job.end(self._do(job, worker))

    def _do(self, job: Job, worker: _Worker | None) -> Refusal | None:
        try:
            worker = worker or _Worker()
        except OSError as error:
            return Refusal(503, "worker-died", f"no worker can be started: {error.strerror}")
        if failure := worker.do(job):
            worker.stop()
            job.workspace.clear_leftovers()
        else:
            with self._lock:
                self._idle.append(worker)
        return failure


POOL = Pool()
if hasattr(os, "register_at_fork"):  # a child has none of the threads, and shares no worker
    os.register_at_fork(after_in_child=POOL.__init__)  # type: ignore[misc]
