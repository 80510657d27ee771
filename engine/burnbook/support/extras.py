"""Libraries that only an extra installs."""

from importlib import import_module
from typing import Any

from burnbook.errors import InputError, Problem


def require(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        cure = f'In Burnbook\'s checkout, run: pip install ".[{extra}]"'
        raise InputError(
            Problem("missing-extra", f"this needs {module}, which is not installed", cure)
        ) from None
