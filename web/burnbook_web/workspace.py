"""The folder of packs and runs. Requests give names, and only this module makes paths of them."""

import hashlib
import os
import re
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import psutil
from filelock import FileLock

from burnbook_web.errors import Refusal

NAME = re.compile(r"[^\W_][\w.-]{0,79}(?<!\.)")

UPLOAD_STATE = "upload.json"  # written once the files are whole

_OWNER = "process"
_UPLOAD_SECONDS = 24 * 3600


def checked(name: str, field: str) -> str:
    if not NAME.fullmatch(name) or len(name.encode()) > 200:
        cure = "Use up to 80 letters, digits, - and _."
        raise Refusal(422, "bad-name", f"{name[:80]!r} cannot be a name", cure, field)
    return name


@contextmanager
def writing() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        message = f"the workspace cannot be written: {error.strerror or 'it is locked'}"
        raise Refusal(507, "unwritable", message, "Check its permissions and free space.") from None


def is_abandoned(path: Path, process: str) -> bool:
    """Whether the process of this number, which made `path`, has ended."""
    try:
        owner = psutil.Process(int(process))
        return (
            owner.status() == psutil.STATUS_ZOMBIE or owner.create_time() > path.stat().st_mtime + 5
        )
    except (ValueError, OverflowError, psutil.NoSuchProcess):
        return True
    except (OSError, psutil.Error):
        return False


class Workspace:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def clear_leftovers(self) -> None:
        """Half-written runs and uploads whose process has ended."""
        for draft in self.folder.glob("*/.*.partial"):
            if is_abandoned(draft, "".join(re.findall(r"-(\d+)-\w+\.partial$", draft.name))):
                shutil.rmtree(draft, ignore_errors=True)
        for upload in (self.folder / "uploads").glob("?" * 32):
            owner = "".join(one.suffix[1:] for one in upload.glob(f"{_OWNER}.*"))
            if not (upload / UPLOAD_STATE).exists() and is_abandoned(upload, owner):
                shutil.rmtree(upload, ignore_errors=True)

    def pack_names(self) -> list[str]:
        stems = (path.stem for path in (self.folder / "packs").glob("*.yaml"))
        return sorted(filter(NAME.fullmatch, stems))

    def pack_path(self, name: str) -> Path:
        return self.folder / "packs" / f"{checked(name, 'pack')}.yaml"

    def pack_version(self, name: str) -> str | None:
        """A hash of the pack's file; None if there is none."""
        try:
            return hashlib.sha256(self.pack_path(name).read_bytes()).hexdigest()[:20]
        except OSError:
            return None

    def require_version(self, name: str, version: str | None) -> None:
        if self.pack_version(name) != version:
            message = f"the pack {name} " + (
                "has been changed since you opened it" if version else "already exists"
            )
            cure = "Nothing is saved. Look at the pack as it is now, then save again."
            raise Refusal(409, "conflict", message, cure, "version")

    def save_pack(self, name: str, text: str, version: str | None) -> None:
        """Replace the `version` that the author saw, and keep a copy of it."""
        path = self.pack_path(name)
        with writing():
            path.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(path.parent / ".lock", timeout=10):
                self.require_version(name, version)
                if version:
                    history = path.parent / "history" / name
                    history.mkdir(parents=True, exist_ok=True)
                    stamp = datetime.now(UTC).strftime("%Y%m%dT%H%M%SZ")
                    shutil.copyfile(path, history / f"{stamp}-{version}.yaml")
                draft = path.with_name(".draft")
                with draft.open("w", encoding="utf-8", newline="\n") as stream:
                    stream.write(text)
                    stream.flush()
                    os.fsync(stream.fileno())
                draft.replace(path)

    def run_names(self) -> list[str]:
        names = (path.parent.name for path in (self.folder / "runs").glob("*/manifest.json"))
        return sorted(filter(NAME.fullmatch, names))

    def run_path(self, name: str) -> Path:
        return self.folder / "runs" / checked(name, "name")

    def existing_run(self, name: str) -> Path:
        if not (path := self.run_path(name)).is_dir():
            raise Refusal(404, "unknown-run", f"there is no run {name}", "See the list of runs.")
        return path

    def new_run(self, name: str) -> Path:
        if (path := self.run_path(name)).exists():
            message = f"there is already a run {name}"
            raise Refusal(409, "file-exists", message, "Choose another name.", "name")
        return path

    def build_names(self) -> list[str]:
        names = (path.parent.name for path in (self.folder / "builds").glob("*/build.json"))
        return sorted(filter(NAME.fullmatch, names))

    def existing_build(self, name: str) -> Path:
        if not (path := self.folder / "builds" / checked(name, "name")).is_dir():
            raise Refusal(
                404, "unknown-build", f"there is no build {name}", "See the list of builds."
            )
        return path

    def new_build(self, name: str) -> Path:
        if (path := self.folder / "builds" / checked(name, "name")).exists():
            message = f"there is already a build {name}"
            raise Refusal(409, "file-exists", message, "Choose another name.", "name")
        return path

    def new_upload(self) -> Path:
        """A folder for files that wait to be run. Those left for a day are cleared away."""
        folder = self.folder / "uploads" / secrets.token_hex(16)
        with writing():
            for old in folder.parent.glob("?" * 32):
                if time.time() - old.stat().st_mtime > _UPLOAD_SECONDS:
                    shutil.rmtree(old, ignore_errors=True)
            folder.mkdir(parents=True)
            (folder / f"{_OWNER}.{os.getpid()}").touch()
        return folder

    def upload(self, name: str) -> Path:
        if not (
            (path := self.folder / "uploads" / checked(name, "upload")) / UPLOAD_STATE
        ).is_file():
            raise Refusal(404, "unknown-upload", "this upload is gone", "Upload the file again.")
        return path
