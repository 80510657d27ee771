"""The order of a chapter's parts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from burnbook.errors import counted
from burnbook.exports.chapter import categories, emissions, factors, method, words
from burnbook.exports.chapter.blocks import Block, Heading, Paragraph, Table
from burnbook.exports.chapter.recalculations import recalculations
from burnbook.exports.nfr import Cover
from burnbook.runs.review.dossier import Dossier
from burnbook.types.inventories import CategoryChangeData, FindingData
from burnbook.types.results import WarningData
from burnbook.types.review import DiffData


@dataclass(frozen=True)
class Chapter:
    title: str
    cover: Cover
    dossiers: Sequence[Dossier]
    warnings: Sequence[WarningData]
    findings: Sequence[FindingData] | None = None  # None where no checks were made
    diffs: Mapping[Dossier, DiffData] | None = None  # None with no previous submission
    removed: Sequence[Dossier] = field(default_factory=list)
    changed: Sequence[CategoryChangeData] = field(default_factory=list)

    def blocks(self) -> Iterator[Block]:
        years = [year for one in self.dossiers for year in one.span]
        facts = (self.cover.country, words.year_list(years), self.cover.version, self.cover.date)
        yield Heading(self.title, 0)
        yield Paragraph(" · ".join(filter(None, facts)))
        yield Heading(f"Emissions in {max(years)}", 1)
        yield from (Paragraph(emissions.summary(one), is_item=True) for one in self.dossiers)
        if self.findings is not None:
            unexplained = sum("explanation" not in one for one in self.findings)
            rest = f"; {unexplained} without an explanation" if unexplained else ", all explained"
            count = counted(len(self.findings), "finding")
            yield Paragraph(f"The checks gave {count}{rest if self.findings else ''}.")
        new = [one for one in self.dossiers if self.diffs is not None and one not in self.diffs]
        regrouped = set(map(words.code_of, (*new, *self.removed)))
        yield from categories.shared(self.dossiers, self.changed, regrouped)
        for dossier in self.dossiers:
            yield from self._source(dossier)
        yield from self._checks()
        yield Heading("References", 1)
        cited = dict.fromkeys(
            (f"{name}, in {one.graph.ruleset.name}", text)
            for one in self.dossiers
            for name, text in one.usage.sources.items()
        )
        own = (
            use.figure["source"]
            for one in self.dossiers
            for use in one.usage.factors.values()
            if "change" in use.figure
        )
        for text in (*(f"{name}: {text}" for name, text in cited), *dict.fromkeys(own)):
            yield Paragraph(text, is_item=True)
        rows = [[one.source, one.graph.name, one.run.manifest["hash"]] for one in self.dossiers]
        version = self.dossiers[0].run.manifest["versions"]["burnbook"]
        yield Table(
            f"The runs of Burnbook {version} that hold these figures",
            ["Source", "Method", "Hash"],
            rows,
        )

    def _source(self, dossier: Dossier) -> Iterator[Block]:
        code = words.code_of(dossier)
        yield Heading(f"{code}: " * bool(code) + f"{words.title_of(dossier)} ({dossier.source})", 1)
        sections = {
            "Emissions and trend": [emissions.latest_year(dossier), *emissions.series(dossier)],
            "Method and tier": method.method(dossier),
            "Activity": method.activity(dossier),
            "Factors": factors.factors(dossier),
            "National changes": factors.national_changes(dossier),
            "Uncertainty": emissions.uncertainty(dossier),
            "Recalculations": [Paragraph("No previous submission was compared.")]
            if self.diffs is None
            else recalculations(dossier, self.diffs.get(dossier)),
        }
        for title, blocks in sections.items():
            yield Heading(title, 2)
            yield from blocks

    def _checks(self) -> Iterator[Block]:
        yield Heading("Checks", 1)
        yield from (
            Paragraph(f"The previous submission also had {one.source} ({words.code_of(one)}).")
            for one in self.removed
        )
        if self.findings:
            rows = [
                [one["code"], one["message"], one.get("explanation", "None is given.")]
                for one in self.findings
            ]
            yield Table("Findings", ["Check", "Finding", "Explanation"], rows)
        elif self.findings is not None:
            yield Paragraph("The checks found nothing.")
        yield Heading("Warnings", 2)
        for text in dict.fromkeys(one["message"] for one in self.warnings) or ["There were none."]:
            yield Paragraph(text, is_item=bool(self.warnings))
