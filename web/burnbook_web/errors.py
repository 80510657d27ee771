"""A fault of a request, with its HTTP status."""

from collections.abc import Iterator
from contextlib import contextmanager

from burnbook import BurnbookError, Problem


class Refusal(BurnbookError):
    def __init__(
        self, status: int, code: str, message: str, cure: str = "", field: str | None = None
    ) -> None:
        super().__init__(Problem(code, message, cure, field=field))
        self.status = status


@contextmanager
def writing() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        message = f"the workspace cannot be written: {error.strerror or 'it is locked'}"
        raise Refusal(507, "unwritable", message, "Check its permissions and free space.") from None


def status_of(error: BurnbookError) -> int:
    if isinstance(error, Refusal):
        return error.status
    statuses = {"unknown-method": 404, "file-exists": 409, "unwritable": 507}
    return statuses.get(error.problems[0].code, 422)
