"""The folder of packs and runs. Requests give names, and only this module makes paths of them."""

import hashlib
import os
import re
import secrets
import shutil
import time
from datetime import UTC, datetime
from pathlib import Path

import psutil
from filelock import FileLock

from burnbook_web.errors import Refusal, writing
from burnbook_web.storage.shelves import KINDS, Shelf, checked

UPLOAD_STATE = "upload.json"  # written once the files are whole

_OWNER = "process"
_UPLOAD_SECONDS = 24 * 3600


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
        self.shelves = {kind: Shelf(folder, kind) for kind in KINDS}
        self.runs, self.builds, self.packs, self.mappings = self.shelves.values()

    def clear_leftovers(self) -> None:
        """Half-written runs and uploads whose process has ended."""
        for draft in self.folder.glob("*/.*.partial"):
            if is_abandoned(draft, "".join(re.findall(r"-(\d+)-\w+\.partial$", draft.name))):
                shutil.rmtree(draft, ignore_errors=True)
        for upload in (self.folder / "uploads").glob("?" * 32):
            owner = "".join(one.suffix[1:] for one in upload.glob(f"{_OWNER}.*"))
            if not (upload / UPLOAD_STATE).exists() and is_abandoned(upload, owner):
                shutil.rmtree(upload, ignore_errors=True)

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
                    history = self.packs.paths(name)[1]
                    history.mkdir(parents=True, exist_ok=True)
                    stamp = datetime.now(UTC).strftime("%Y%m%dT%H%M%S.%fZ")
                    shutil.copyfile(path, history / f"{stamp}-{version}.yaml")
                draft = path.with_name(".draft")
                with draft.open("w", encoding="utf-8", newline="\n") as stream:
                    stream.write(text)
                    stream.flush()
                    os.fsync(stream.fileno())
                draft.replace(path)

    def pack_history(self, name: str) -> dict[str, Path]:
        """Each replaced version, by the time at which it was, the latest first."""
        paths = sorted(self.packs.paths(name)[1].glob("*.yaml"), reverse=True)
        return {path.stem: path for path in paths}

    def existing_run(self, name: str) -> Path:
        """A run of a build is called BUILD:RUN."""
        build, colon, own = name.partition(":")
        if not colon:
            return self.runs.require(name)
        runs = (self.builds.require(build) / "runs").glob("*")
        if path := next((one for one in runs if one.name == own), None):
            return path
        raise Refusal(404, "unknown-run", f"{build} has no such run", "See the build's page.")

    def new(self, kind: str, name: str) -> Path:
        if (shelf := self.shelves[kind]).has(name):
            message = f"there is already a {kind[:-1]} {name}"
            raise Refusal(409, "file-exists", message, "Choose another name.", "name")
        return shelf.paths(name)[0]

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
