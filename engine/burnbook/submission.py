"""A whole submission: starting one, building it, and opening what was built."""

from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from importlib.resources import files as package_files
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from burnbook.errors import InputError, Problem, quoted, suggest
from burnbook.knowledge.documents.schemas import editor_comment
from burnbook.library import RulesetSource
from burnbook.run_folder import RunFolder
from burnbook.support.forking import require_threads
from burnbook.support.writing import atomically, refuse_existing
from burnbook.translation import require_language
from burnbook.types.inventories import BuildData, BuildDiffData, BuildManifestData, ExplainedRunData
from burnbook.types.review import NoteData, SubjectData


class Build:
    """Get one from `build` or `open_build`. All but `verify` refuse an altered folder."""

    def __init__(self, path: Path, plugins: Iterable[Any]) -> None:
        from burnbook.inventory.stored import StoredBuild

        self.path, self._stored = path, StoredBuild(path, plugins)

    def __reduce__(self) -> tuple[Any, ...]:
        return Build, (self.path.absolute(), self._stored.plugins)

    def __repr__(self) -> str:
        return f"<Build {self.path}>"

    @property
    def manifest(self) -> BuildManifestData:
        """Its runs and files; schemas/build.schema.json describes it."""
        return deepcopy(self._stored.manifest)

    @property
    def runs(self) -> dict[str, RunFolder]:
        """By the names of their folders."""
        return dict(self._stored.runs)

    def to_dict(self) -> BuildData:
        """The series, trends and findings, as `build --json` printed them."""
        return deepcopy(self._stored.results)

    def explain_totals(self, *outputs: str) -> list[ExplainedRunData]:
        """For each run that has any of these outputs, what `RunFolder.explain_totals` gives."""
        known = dict.fromkeys(
            name for one in self._stored.results["series"] for name in one["totals"]
        )
        for name in (name for name in outputs if name not in known):
            message, cure = (
                f"the build has no total of {quoted(name)}",
                suggest(name, known, "Its totals"),
            )
            raise InputError(Problem("unknown-output", message, cure, field="output"))
        explained: list[ExplainedRunData] = []
        for entry in self._stored.manifest["runs"]:
            run = self._stored.runs[entry["name"]]
            if (
                own := [name for name in outputs if name in run.to_dict()["totals"]]
            ) or not outputs:
                explained.append(
                    {"source": entry["source"], "run": entry["name"], **run.explain_totals(*own)}
                )
        return explained

    def diff(self, new: "Build") -> BuildDiffData:
        """The recalculation from this build to a `new` one, run by run."""
        from burnbook.inventory.recalculating import Recalculation

        sides = (one._stored.dossiers(intervals=False) for one in (self, new))
        return deepcopy(Recalculation.between(*sides).to_dict())

    def notes(self) -> list[NoteData]:
        """The comments and sign-offs that are bound to its hash, oldest first."""
        return self._stored.notes()

    def add_note(
        self, name: str, text: str = "", *, about: SubjectData | None = None, sign_off: bool = False
    ) -> NoteData:
        """It is kept beside the folder. Nothing checks the `name`."""
        from burnbook.runs.review.notes import add_note

        assert self._stored.results  # which refuses an altered folder
        return add_note(self.path, self._stored.manifest["hash"], name, text, about, signs=sign_off)

    def report(
        self,
        *,
        format: Literal["docx", "html"],
        out: str | PathLike[str],
        lang: str = "en",
        overwrite: bool = False,
    ) -> None:
        """Its chapter again, in any language, and with the notes that it has by now."""
        from burnbook.inventory.chapters import write_chapter

        if format not in ("docx", "html"):
            message = f"the {format} tables of a build are in its folder, or come from its runs"
            raise InputError(
                Problem("usage", message, "Use --format docx or html.", field="format")
            )
        require_threads()
        stored = self._stored
        with atomically(Path(out), overwrite=overwrite) as draft:
            dossiers = stored.dossiers(intervals=True)
            write_chapter(
                self.path, dossiers, stored.results, stored.notes(), lang, {format: draft}
            )

    def verify(self) -> list[Problem]:
        """Each altered file, each fault of a run, and each figure that its runs do not give."""
        require_threads()
        return self._stored.verify()


def open_build(path: str | PathLike[str], *, plugins: Iterable[Any] = ()) -> Build:
    return Build(Path(path), plugins)


def build(
    inventory: str | PathLike[str] | Mapping[str, Any],
    out: str | PathLike[str],
    *,
    files: Mapping[str, str | PathLike[str]] | None = None,
    rulesets: Iterable[RulesetSource] = (),
    plugins: Iterable[Any] = (),
    disable_plugins: Iterable[str] = (),
    progress: Callable[[int], None] | None = None,
    lang: str = "en",
) -> Build:
    """Build an inventory, which is a path or a dict, into a new folder.

    With `files`, the inventory and its mappings can name nothing but these, by their keys.
    `lang` is that of the chapter.
    """
    from burnbook.inventory.building import Builder
    from burnbook.inventory.plan import Plan

    require_threads()
    refuse_existing(Path(out), "Choose another name.")
    require_language(lang)
    own = list(plugins)
    plan = Plan(
        inventory, files, {"rulesets": rulesets, "plugins": own, "disable_plugins": disable_plugins}
    )
    with atomically(Path(out), folder=True) as folder:
        Builder(plan, folder, own).build(progress, lang)
    return Build(Path(out), own)


def init(folder: str | PathLike[str] = ".") -> Path:
    """Write a small inventory that builds as it stands, and return its path."""
    starter = sorted((package_files("burnbook.inventory") / "starter").iterdir(), key=str)
    for one in starter:
        refuse_existing(Path(folder, one.name), "Name another folder.")
    for one in starter:
        head = f"{editor_comment('inventory').strip()}\n" * (one.name == "inventory.yaml")
        with atomically(Path(folder, one.name)) as draft:
            draft.write_bytes(head.encode() + one.read_bytes())
    return Path(folder, "inventory.yaml")
