"""What a change does to the methodology's own worked examples."""

from collections.abc import Iterator
from typing import Any

import burnbook
from burnbook import types
from burnbook_web.pages.change_form import row_of

_EXAMPLES_TRIED = 4  # of each method


def effects(
    before: burnbook.Library, after: burnbook.Library, change: types.Document
) -> Iterator[dict[str, object]]:
    """For each method that reads the changed table, the first example whose results move."""
    changed = change.get("table") or change.get("constant")
    for name in after.describe(change["ruleset"])["methods"]:
        about = after.method(name).describe()
        table = next((one for one in about["tables"] if one["name"] == changed), None)
        if table is None:
            continue
        for example in about["examples"][:_EXAMPLES_TRIED]:
            inputs = example | _aimed(about, table, change)
            old, new = (_outputs(library, name, inputs) for library in (before, after))
            if moved := {
                key: (old.get(key), one) for key, one in new.items() if one != old.get(key)
            }:
                yield {"method": name, "inputs": inputs, "outputs": moved}
                break


def _aimed(
    method: types.MethodData, table: types.TableData, change: types.Document
) -> dict[str, Any]:
    """The inputs that bring an example under the change."""
    classes = dict(zip(table["keys"], row_of(change), strict=False))
    inputs = {
        one["name"]: classes[one["row_of"]]
        for one in method["inputs"]
        if one.get("row_of") in classes
    }
    for name, values in change.get("where", {}).items():
        inputs[name] = values[0] if isinstance(values, list) else values
    if years := change.get("years"):
        inputs["year"] = min(years.values()) if isinstance(years, dict) else years
    return inputs


def _outputs(
    library: burnbook.Library, method: str, inputs: dict[str, Any]
) -> dict[str, types.OutputData]:
    """Empty where the example does not fit, as with a class that only the change adds."""
    try:
        return dict(library.method(method).evaluate(inputs).to_dict()["outputs"])
    except burnbook.BurnbookError:
        return {}
