"""A request as a worker gets it, and the files by which it answers."""

import json
import os
import pickle
import sys
from collections.abc import Callable
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any
from urllib.parse import quote

from flask import Response, request, send_file
from werkzeug.datastructures import MultiDict
from werkzeug.test import EnvironBuilder
from werkzeug.wrappers import Response as AnyResponse

from burnbook_web.rendering import link

ORDER, HEAD, BODY, PROGRESS = "order", "head.json", "body", "progress"
FOLDER = "burnbook.job"  # in a worker's WSGI environment

_OWN_HEADERS = {"authorization", "content-length", "content-type", "host", "transfer-encoding"}


@dataclass(frozen=True)
class Order:
    site: bytes  # the pickled options of `create_app`
    working_folder: Path
    module_folders: list[str]  # where the server finds modules, such as its plugins
    method: str
    base: str  # the address of the blueprint
    path: str
    query: str
    headers: list[tuple[str, str]]
    form: list[tuple[str, str]]
    files: list[tuple[str, str]]  # each field, with the name of its file
    json: bytes | None

    @staticmethod
    def save(site: bytes, folder: Path) -> None:
        """Of the current request."""
        uploads = [one for one in request.files.items(multi=True) if one[0]]
        for at, (_, upload) in enumerate(uploads):
            upload.save(folder / f"upload-{at}")
        home = link("home")
        prefix = home.rstrip("/").count("/") - request.script_root.count("/")
        order = Order(
            site,
            Path.cwd(),
            [*map(os.path.abspath, sys.path)],
            request.method,
            request.host_url.rstrip("/") + home,
            "/" + request.path.split("/", prefix + 1)[-1],
            request.query_string.decode("latin-1"),
            [one for one in request.headers if one[0].lower() not in _OWN_HEADERS],
            [one for one in request.form.items(multi=True) if one[0]],  # a part may have no name
            [(field, upload.filename or "") for field, upload in uploads],
            request.get_data() if request.is_json else None,
        )
        (folder / ORDER).write_bytes(pickle.dumps(order))

    def environ(self, folder: Path) -> dict[str, Any]:
        fields: MultiDict[str, Any] = MultiDict(self.form)
        builder = EnvironBuilder(
            quote(self.path), self.base, self.query, self.method, headers=self.headers, data=fields
        )
        for at, (field, name) in enumerate(self.files):
            builder.files.add_file(field, (folder / f"upload-{at}").open("rb"), name or None)
            builder.files.getlist(field)[-1].filename = name
        if self.json is not None:
            builder.input_stream, builder.content_type = BytesIO(self.json), "application/json"
        try:
            return builder.get_environ() | {FOLDER: folder}
        finally:
            builder.close()


def save_answer(response: AnyResponse, folder: Path) -> None:
    with (folder / BODY).open("wb") as body:
        body.writelines(response.iter_encoded())
    head = {"status": response.status_code, "headers": list(response.headers)}
    (folder / HEAD).write_text(json.dumps(head), encoding="utf-8")


def is_download(folder: Path) -> bool:
    return "Content-Disposition" in dict(json.loads((folder / HEAD).read_bytes())["headers"])


def answer(folder: Path) -> Response:
    """The server streams it from the file, so a slow client holds no thread."""
    head = json.loads((folder / HEAD).read_bytes())
    response = send_file((folder / BODY).open("rb"), "application/octet-stream")
    response.headers.clear()
    response.headers.extend(head["headers"])
    response.status_code, response.content_length = head["status"], (folder / BODY).stat().st_size
    return response


def progress() -> Callable[[int], None] | None:
    """For `Method.run`: it tells the server how many rows a job has read."""
    if (folder := request.environ.get(FOLDER)) is None:
        return None
    counts: list[int] = []

    def advance(rows: int) -> None:
        counts.append(rows)
        (folder / PROGRESS).write_text(str(sum(counts)))

    return advance
