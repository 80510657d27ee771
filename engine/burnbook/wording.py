"""Cures are written with the command line's flags. A program is told its arguments instead."""

import re
import shlex
from contextvars import ContextVar

_WORD = r"""(?:'[^']*'|"[^"]*"|[^\s,'"]*[^\s,.'"])+"""
_FLAG = re.compile(
    rf"(?:(?<![\w-])--where {_WORD} ?)+(?<! )"
    rf"|(?<![\w-])--(?:(?:unit|map|set) \w+={_WORD}"
    rf"|(?:decimal|dates|format|disable-plugin) {_WORD}|[a-z-]+)"
)
_MAPPING_KEYS = ("sheet", "encoding", "map")
_NAMES = {"from": "start", "to": "end", "map": "columns"}
_FIXED = {
    "keep-totals": 'mapping={"keep_totals": True}',
    "skip-invalid": "skip_invalid=True",
    "force": "overwrite=True",
    "spread": "spread=True",
}
_ARGUMENTS = ("out", "into", "like", "bounds", "origin", "size", "pole", "from", "to", "step")
_COMMANDS = {
    "`burnbook inspect`": "Method.inspect",
    "`burnbook calc`": "Method.evaluate",
    "`burnbook verify`": "RunFolder.verify",
    "`burnbook diff`": "diff",
    "`burnbook run --out`": "Method.run(out=…)",
}

keeps_flags = ContextVar("keeps_flags", default=False)
"""Set on the command line, and on a worker whose client words the errors."""


def in_arguments(text: str) -> str:
    for command, call in _COMMANDS.items():
        text = text.replace(command, call)
    return _FLAG.sub(_argument, text)


def in_keys(text: str) -> str:
    """For an inventory, whose YAML takes the same braces as Python."""
    text = in_arguments(text).replace("mapping={", "mapping: {")
    return text.replace("skip_invalid=True", "skip_invalid: true").replace(": True}", ": true}")


def _argument(match: re.Match[str]) -> str:
    flag, *values = shlex.split(match[0])
    flag, value = flag.removeprefix("--"), "".join(values[:1])
    name, _, given = value.partition("=")
    if flag == "where":
        where: dict[str, dict[str, list[str]]] = {}
        for column, _, cell in (one.partition("!=") for one in values[::2]):
            where.setdefault(column, {"not": []})["not"].append(cell)
        return f"mapping={ {'where': where} }"
    keys: dict[str, object] = {
        "unit": {"columns": {name: {"unit": given}}},
        "map": {"columns": {name: given}},
        "set": {"set": {name: given}},
        "decimal": {"decimal": value},
        "dates": {"dates": value},
    }
    if value and flag in keys:
        return f"mapping={keys[flag]}"
    if value:
        return f"format={value!r}" if flag == "format" else f"disable_plugins={[value]}"
    if flag in _MAPPING_KEYS:
        return f"the mapping's {_NAMES.get(flag, flag)}"
    return f"`{_NAMES.get(flag, flag)}`" if flag in _ARGUMENTS else _FIXED.get(flag, match[0])
