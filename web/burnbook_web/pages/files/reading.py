"""How a file is read: its first rows, what each column is, and the activity that comes of it."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from flask import redirect, request
from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Response

import burnbook
from burnbook import text, types
from burnbook_web.access.guards import CSRF_FIELD
from burnbook_web.errors import Refusal, status_of
from burnbook_web.factors import methods_by_ruleset
from burnbook_web.failures import problems_of, shown
from burnbook_web.fields import set_all, with_point
from burnbook_web.jobs.orders import progress
from burnbook_web.pages.files import mapping_form
from burnbook_web.pages.files.drafts import MAPPING, Draft, Form
from burnbook_web.pages.files.filled_form import Question, read_form
from burnbook_web.pages.files.mapping_form import SPELLING
from burnbook_web.rendering import link, page
from burnbook_web.site import site

_ACTIONS = (CSRF_FIELD, "run", "check", "save", "use", "saved")
_KEPT = ("method", "pack", "name", "skip_invalid", "intervals", "spread")  # whatever the mapping
_NOT_SAVED = (*_KEPT, "mapping-name", "start", "new", "lost")
_OTHERS_SHOWN = 20


def reading(name: str) -> Response:
    draft = Draft(name)
    if request.method != "POST":
        step = request.args.get("step")
        return _shown(draft, draft.form(step) if step else _first_form(draft))
    form: Form = MultiDict(
        [one for one in request.form.items(multi=True) if one[0] not in _ACTIONS]
    )
    saved = None
    try:
        if "use" in request.form:
            form = _without_mapping(form)
            form["start"] = request.form.get("saved", "")
        elif form.get("read-as", "") != mapping_form.read_as(form):
            form = _without_mapping(form, *SPELLING, "start")
        elif "run" in request.form:
            return redirect(link("run", name=_run(draft, form)), 303)
        elif "save" in request.form:
            saved = _save(form)
    except burnbook.BurnbookError as error:
        return _shown(draft, form, problems_of(error), status_of(error))
    return redirect(link("reading", name=name, step=draft.keep(form), saved=saved), 303)


def _first_form(draft: Draft) -> Form:
    form: Form = MultiDict({"method": draft.start.method, **draft.start.fields})
    set_all(form, "pack", draft.start.packs)
    return form


def _without_mapping(form: Form, *others: str) -> Form:
    kept: Form = MultiDict(
        [one for one in form.items(multi=True) if one[0].partition(":")[0] in (*_KEPT, *others)]
    )
    kept.setdefault("start", "")
    return kept


def _settled(form: Form) -> types.Document:
    mapping, questions = read_form(form)
    if questions:
        raise Refusal(422, "usage", "some questions are still open", "Answer them first.")
    return mapping


def _save(form: Form) -> str:
    shelf, mapping = site().workspace.mappings, _settled(form)
    name, title = shelf.free(form.get("mapping-name") or form.get("name", ""))
    text.save(text.yaml({"format": 1, **mapping, "title": title}, "mapping"), shelf.paths(name)[0])
    answers = [one for one in form.items(multi=True) if one[0].partition(":")[0] not in _NOT_SAVED]
    shelf.describe(name, title=title, answers=answers)
    return name


def _run(draft: Draft, form: Form) -> str:
    shelf, mapping = site().workspace.runs, _settled(form)
    name, title = shelf.free(form.get("name", ""))
    spreads = {
        key.removeprefix("spread:"): with_point(value.strip())
        for key, value in form.items()
        if key.startswith("spread:") and value.strip()
    }
    draft.library(form.getlist("pack")).method(form.get("method", "")).run(
        *draft.files,
        mapping=mapping,
        skip_invalid="skip_invalid" in form,
        uncertainty=bool(spreads or "intervals" in form)
        and burnbook.Uncertainty(activity=spreads, **draft.start.sampling),
        out=shelf.paths(name)[0],
        progress=progress(),
        side_files=draft.named,
    )
    shelf.describe(name, **{"title": title, "from": draft.start.origin})
    return name


@dataclass
class _Look:
    """What the form comes to. `seen` may have only the columns, where the mapping does not fit."""

    form: Form
    seen: types.InspectionData | None = None
    fits: bool = False
    questions: list[Question] = field(default_factory=list)
    problems: list[types.ProblemData] = field(default_factory=list)
    others: list[types.InspectionData] = field(default_factory=list)  # the further files

    @property
    def unknown_classes(self) -> dict[str, Counter[str]]:
        found: dict[str, Counter[str]] = {}
        for one in (self.seen, *self.others) if self.seen and self.fits else ():
            for name, counts in one["unknown_classes"].items():
                found.setdefault(name, Counter()).update(counts)
        return found


def _starting_mapping(draft: Draft, form: Form) -> Path | types.Document:
    if form.get("start"):
        return site().workspace.mappings.require(form["start"])
    own = draft.folder / MAPPING
    return {} if "start" in form else own if own.is_file() else draft.start.mapping


def _look(draft: Draft, method: burnbook.Method, form: Form) -> _Look:
    look, is_new = _Look(form), "read-as" not in form
    spelling: types.Document = {}
    inputs = [one["name"] for one in method.describe()["inputs"]]
    set_all(form, "read", (one for one in form.getlist("read") if one in inputs))
    try:
        spelling = mapping_form.spelling(form)
        mapping, look.questions = read_form(form)
        given = [_starting_mapping(draft, form), spelling] if is_new else [mapping]
        look.seen, look.fits = _inspect(draft, method, given), True
        look.problems = shown(look.seen["problems"])
        mapping_form.fill(form, look.seen, is_new=is_new, is_given=bool(given[0]))
        if is_new and not given[0] and mapping_form.guess_dates(form, look.seen):
            return _look(draft, method, form)
    except burnbook.BurnbookError as error:
        look.problems = problems_of(error)
        with suppress(burnbook.BurnbookError):
            look.seen = _inspect(draft, method, [spelling])
    if is_new and form.get("start") and look.seen:
        saved = site().workspace.mappings.about(form["start"]).get("answers", ())
        mapping_form.note_changes(form, saved, look.seen)
        if "lost" in form and not look.fits:
            mapping_form.restore(form, saved)
            return _look(draft, method, form)
    form["read-as"] = mapping_form.read_as(form)
    if look.fits and not look.questions:
        look.others = [_other(draft, method, form, one) for one in draft.files[1:_OTHERS_SHOWN]]
    return look


def _other(draft: Draft, method: burnbook.Method, form: Form, file: tuple[Path, str]) -> Any:
    try:
        seen = method.inspect(file, read_form(form)[0], side_files=draft.named)
    except burnbook.BurnbookError as error:
        return {"file": file[1], "unknown_classes": {}, "problems": problems_of(error)}
    return seen | {"problems": shown(seen["problems"])}


def _inspect(
    draft: Draft, method: burnbook.Method, mapping: Sequence[Path | types.Document]
) -> types.InspectionData:
    return method.inspect(draft.files[0], mapping, side_files=draft.named)


def _shown(
    draft: Draft, form: Form, refusals: list[types.ProblemData] | None = None, status: int = 200
) -> Response:
    library, look, about, glossary = site().defaults, _Look(form), None, None
    try:
        library = draft.library(form.getlist("pack"))
        method = library.method(form.get("method", ""))
        about, glossary, look = (
            method.describe(),
            library.glossary(method.name),
            _look(draft, method, form),
        )
    except burnbook.BurnbookError as error:
        look.problems = problems_of(error)
    own_packs = {name: name for name in draft.start.own_packs}
    return page(
        "reading.html",
        status,
        draft=draft,
        look=look,
        refusals=refusals or [],
        method=about,
        glossary=glossary,
        roles=mapping_form.roles(about) if about else [],
        methods=methods_by_ruleset(library),
        known_packs=site().pack_titles() | own_packs,
        mappings=site().workspace.mappings.titles(),
    )
