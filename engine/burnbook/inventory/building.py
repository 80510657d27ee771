"""From a plan to the files of a submission."""

from pathlib import Path

from burnbook import wording
from burnbook.errors import InputError, Problem, listing
from burnbook.exports.crt.figures import crt_code
from burnbook.exports.crt.sheets import NOT_CRT
from burnbook.exports.crt.workbooks import CrtYears
from burnbook.exports.nfr import nfr_code, nfr_rows
from burnbook.exports.nfr_into import NOT_NFR
from burnbook.exports.reports import write_annex
from burnbook.exports.workbooks.own_workbook import OwnWorkbook
from burnbook.inventory import stored
from burnbook.inventory.chapters import keep_for_chapter, write_chapter
from burnbook.inventory.checks import FROM_WARNINGS, finding
from burnbook.inventory.cross_checks import all_findings, explain
from burnbook.inventory.overlaps import holes, overlaps, repeated_files
from burnbook.inventory.plan import Part, Plan
from burnbook.inventory.recalculating import Recalculation
from burnbook.knowledge.documents.yaml_files import to_yaml
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.run_folder import RunFolder
from burnbook.runs.job import Progress
from burnbook.runs.review.dossier import Dossier
from burnbook.translation import said
from burnbook.types.inventories import BuildData, FindingData
from burnbook.types.results import WarningData


class Builder:
    def __init__(self, plan: Plan, folder: Path, plugins: list[object]) -> None:
        self.plan, self.folder, self.plugins, self.faults = plan, folder, plugins, plan.faults
        self.runs: list[tuple[Part, Dossier]] = []
        self.notices: list[Notice] = []

    @property
    def dossiers(self) -> list[Dossier]:
        return [dossier for _, dossier in self.runs]

    def _under(self, convention: str) -> list[Dossier]:
        return [one for one in self.dossiers if convention in one.graph.codes]

    def build(self, progress: Progress | None, lang: str) -> None:
        plan, document = self.plan, self.plan.document
        previous, books = self._previous(), self._own_workbooks()
        for part in plan.parts:
            with self.faults.noted(part.source.location, part.source["name"]):
                self.runs.append((part, self._run(part, progress)))
        self._check_key_categories()
        skipped = holes(self.runs) if len(self.runs) == len(plan.parts) else ()
        self.faults.problems |= dict.fromkeys((*overlaps(self.runs), *skipped))
        with self.faults.noted(
            document.at("into") if "into" in document else document.at("sources")
        ):
            absent = self._write_crt(books["crt"])
        self.faults.stop_if_any()
        findings = [*all_findings(plan, self.runs), *absent]
        warnings = [*self._run_warnings(), *explain(plan, findings)]
        with self.faults.noted(document.at("sources")):
            self._write_nfr(books["nfr"], findings)
        self.faults.stop_if_any()
        self.notices += [notice for one in self.dossiers for notice in repeated_files(one)]
        warnings += [notice.to_dict() for notice in dict.fromkeys(self.notices)]
        changes = None if previous is None else Recalculation.between(previous, self.dossiers)
        if changes:
            changes.write(self.folder / "recalculations.xlsx")
        keep_for_chapter(self.folder, plan, changes)
        (self.folder / "inventory.yaml").write_bytes(document.content or to_yaml(document).encode())
        figures = stored.figures(self.dossiers)
        results: BuildData = {
            "inventory": plan.name,
            "series": figures["series"],
            "trends": figures["trends"],
            "findings": findings,
            "warnings": warnings,
        }
        targets = {"docx": self.folder / "chapter.docx", "html": self.folder / "report.html"}
        write_chapter(self.folder, self.dossiers, results, [], lang, targets)
        stored.save(self.folder, results, self.dossiers)

    def _previous(self) -> list[Dossier] | None:
        with self.faults.noted(self.plan.document.at("previous")):
            for path, name in self.plan.paths(self.plan.document, "previous"):
                return stored.StoredBuild(path, self.plugins, name).dossiers(intervals=False)
        return None

    def _own_workbooks(self) -> dict[str, list[OwnWorkbook]]:
        books: dict[str, list[OwnWorkbook]] = {"nfr": [], "crt": []}
        into = self.plan.document.get("into", {})
        for key in into:
            with self.faults.noted(into.at(key)):
                if not any(key in part.method._graph.codes for part in self.plan.parts):
                    raise InputError(
                        Problem(
                            "usage",
                            f"no method has an {key.upper()} code",
                            "Add one, or leave this out.",
                        )
                    )
                code = NOT_NFR if key == "nfr" else NOT_CRT
                books[key] = [
                    OwnWorkbook(path, code, name) for path, name in self.plan.paths(into, key)
                ]
        return books

    def _run(self, part: Part, progress: Progress | None) -> Dossier:
        part.method.run(
            *part.files,
            mapping=part.mapping.data,
            skip_invalid=part.source.get("skip_invalid", False),
            uncertainty=part.uncertainty,
            out=(out := self.folder / stored.RUNS / part.name),
            progress=progress,
            side_files=self.plan.allowed,
        )
        dossier = Dossier(RunFolder(out, self.plugins)._stored, part.source["name"])
        assert dossier.years  # which refuses rows that have none
        for convention, find_code in (("nfr", nfr_code), ("crt", crt_code)):
            if convention in dossier.graph.codes:
                find_code(dossier)
        return dossier

    def _check_key_categories(self) -> None:
        for source in self.plan.document["sources"]:
            known = [
                name
                for one in self.plan.parts
                if one.source is source
                for name in one.method._graph.outputs
            ]
            declared = source.get("key_category")
            if (
                known
                and isinstance(declared, list)
                and (unknown := [one for one in declared if one not in known])
            ):
                message = f"no method of {source['name']} gives {listing(unknown)}"
                self.faults.add(
                    "unknown-output",
                    message,
                    f"They give {listing(known)}.",
                    source.at("key_category"),
                )

    def _run_warnings(self) -> list[WarningData]:
        found: dict[str, WarningData] = {}
        for dossier in self.dossiers:
            for one in filter(_is_news, dossier.run.result["warnings"]):
                message = f"{dossier.source}: {wording.in_keys(one['message'])}"
                found.setdefault(message, one | {"message": message})
        return list(found.values())

    def _write_nfr(self, books: list[OwnWorkbook], findings: list[FindingData]) -> None:
        if not (dossiers := self._under("nfr")):
            return
        reasons: dict[tuple[str, int], str] = {}
        for one in (one for one in findings if "explanation" in one and "source" in one):
            for key in ((one["source"], year) for year in one.get("years", ())):
                if one["explanation"] not in reasons.get(key, ""):
                    reasons[key] = f"{reasons.get(key, '')} {one['explanation']}".strip()
        book = next(iter(books), None)
        target = self.folder / f"nfr{_suffix(book)}"
        self.notices += write_annex(nfr_rows(dossiers, reasons)[0], self.plan.cover, book, target)[
            1
        ]

    def _write_crt(self, books: list[OwnWorkbook]) -> list[FindingData]:
        if not (dossiers := self._under("crt")):
            return []
        tables, own = (
            CrtYears(dossiers, self.plan.cover, self.plan.absent),
            dict[int, OwnWorkbook](),
        )
        for book in books:
            if (other := own.setdefault(year := tables.year_for(book), book)) is not book:
                raise InputError(
                    Problem("usage", f"{other.name} is of {year} too", "Keep one.", book.where)
                )
        (self.folder / "crt").mkdir()
        for year in tables.tables:
            target = self.folder / "crt" / f"{year}{_suffix(own.get(year))}"
            self.notices += tables.write(year, target, own.get(year))[1]
        if self.plan.absent or own.keys() >= tables.tables.keys():
            return []
        message = said(
            "In the CRT, the rows that no source has activity for are NE, and need a reason."
        )
        return [finding("key-without-reason", None, message)]


def _is_news(warning: WarningData) -> bool:
    """The reports show the rest as findings, or beside the figures."""
    if warning["code"] == "unread-change":  # another method may read it, which the checks know
        return "does not read for" in warning["message"]
    return warning["code"] not in (*FROM_WARNINGS, "missing-years", "no-interval")


def _suffix(book: OwnWorkbook | None) -> str:
    return ".xlsm" if book and book.name.lower().endswith(".xlsm") else ".xlsx"
