"""The order of a chapter's parts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from burnbook.exports.chapter import categories, emissions, factors, method, words
from burnbook.exports.chapter.blocks import Block, Heading, Paragraph, Table
from burnbook.exports.chapter.recalculations import recalculations
from burnbook.exports.nfr import Cover
from burnbook.markup.cures import without_cures
from burnbook.markup.glossary import Glossary
from burnbook.runs.review.dossier import Dossier
from burnbook.translation import _, notice_of_translation, plural, translated
from burnbook.types.inventories import CategoryChangeData, FindingData
from burnbook.types.results import WarningData
from burnbook.types.review import DiffData, NoteData


@dataclass(frozen=True)
class Chapter:
    title: str
    cover: Cover
    dossiers: Sequence[Dossier]
    warnings: Sequence[WarningData]
    notes: Sequence[NoteData]
    findings: Sequence[FindingData] | None = None  # None where no checks were made
    diffs: Mapping[Dossier, DiffData] | None = None  # None with no previous submission
    removed: Sequence[Sequence[str]] = field(default_factory=list)  # sources, with their codes
    changed: Sequence[CategoryChangeData] = field(default_factory=list)

    def blocks(self) -> Iterator[Block]:
        years = [year for one in self.dossiers for year in one.span]
        facts = (self.cover.country, words.year_list(years), self.cover.version, self.cover.date)
        yield Heading(self.title, 0)
        yield Paragraph(" · ".join(filter(None, facts)))
        yield from map(Paragraph, notice_of_translation())
        yield Heading(_("Emissions in {year}", year=max(years)), 1)
        yield from (Paragraph(emissions.summary(one), is_item=True) for one in self.dossiers)
        if self.findings is not None:
            yield Paragraph(_count_of(self.findings))
        new = [one for one in self.dossiers if self.diffs is not None and one not in self.diffs]
        codes = (*map(words.code_of, new), *(code for _source, code in self.removed))
        regrouped = {one for some in codes for one in some.split(", ")}
        yield from categories.shared(self.dossiers, self.changed, regrouped)
        for dossier in self.dossiers:
            yield from self._source(dossier)
        yield from self._checks()
        yield from self._review()
        yield from self._references()

    def _source(self, dossier: Dossier) -> Iterator[Block]:
        code = words.code_of(dossier)
        yield Heading(f"{code}: " * bool(code) + f"{words.title_of(dossier)} ({dossier.source})", 1)
        sections = {
            _("Emissions and trend"): [emissions.latest_year(dossier), *emissions.series(dossier)],
            _("Method and tier"): method.method(dossier),
            _("Activity"): method.activity(dossier),
            _("Factors"): factors.factors(dossier),
            _("National changes"): factors.national_changes(dossier),
            _("Uncertainty"): emissions.uncertainty(dossier),
            _("Recalculations"): [Paragraph(_("No previous submission was compared."))]
            if self.diffs is None
            else recalculations(dossier, self.diffs.get(dossier)),
        }
        for title, blocks in sections.items():
            yield Heading(title, 2)
            yield from blocks

    def _glossary(self, source: str | None, method: str | None = None) -> Glossary:
        own = (
            one
            for one in self.dossiers
            if one.source == source and method in (None, one.graph.name)
        )
        return words.glossary_of(next(own, self.dossiers[0]).graph)

    def _worded(self, message: str) -> str:
        source, colon, rest = message.partition(": ")
        if all(one.source != source for one in self.dossiers):
            source, colon, rest = "", "", message
        return source + colon + self._glossary(source).text(without_cures(rest))

    def _checks(self) -> Iterator[Block]:
        yield Heading(_("Checks"), 1)
        for source, code in self.removed:
            yield Paragraph(
                _("The previous submission also had {source} ({code}).", source=source, code=code)
            )
        if self.findings:
            rows = [
                [
                    one["code"],
                    self._worded(one["message"]),
                    one.get("explanation", _("None is given.")),
                ]
                for one in self.findings
            ]
            yield Table(_("Findings"), [_("Check"), _("Finding"), _("Explanation")], rows)
        elif self.findings is not None:
            yield Paragraph(_("The checks found nothing."))
        yield Heading(_("Warnings"), 2)
        texts = dict.fromkeys(self._worded(one["message"]) for one in self.warnings)
        for text in texts or [_("There were none.")]:
            yield Paragraph(text, is_item=bool(texts))

    def _review(self) -> Iterator[Block]:
        rows = []
        for note in self.notes:
            about = note.get("about", {})
            subject = self._glossary(about.get("source"), about.get("method")).subject(about)
            text = (
                f"{_('Signed off.')} {note['text']}" if note["kind"] == "sign-off" else note["text"]
            )
            time = note["time"][:16].replace("T", " ")
            rows.append([note["name"], time, subject or _("The whole"), text.strip()])
        if rows:
            yield Heading(_("Review"), 1)
            headings = [_("Name"), _("Time, UTC"), _("About"), _("Note")]
            caveat = _("Names are as they were typed: nothing checks them.")
            yield Table(_("Comments and sign-offs"), headings, rows, notes=[caveat])

    def _references(self) -> Iterator[Block]:
        yield Heading(_("References"), 1)
        cited = (
            f"{translated(name)}, {_('in {ruleset}', ruleset=one.graph.ruleset.name)}:"
            f" {translated(text)}"
            for one in self.dossiers
            for name, text in one.usage.sources.items()
        )
        own = (
            use.figure["source"]
            for one in self.dossiers
            for use in one.usage.factors.values()
            if "change" in use.figure
        )
        yield from (Paragraph(text, is_item=True) for text in dict.fromkeys((*cited, *own)))
        rows = [[one.source, one.graph.name, one.run.manifest["hash"]] for one in self.dossiers]
        version = self.dossiers[0].run.manifest["versions"]["burnbook"]
        caption = _("The runs of Burnbook {version} that hold these figures", version=version)
        yield Table(caption, [_("Source"), _("Method"), _("Hash")], rows)


def _count_of(findings: Sequence[FindingData]) -> str:
    count = plural("{count} finding", "{count} findings", len(findings))
    if unexplained := sum("explanation" not in one for one in findings):
        return _(
            "The checks gave {findings}; {count} without an explanation.",
            findings=count,
            count=unexplained,
        )
    if findings:
        return _("The checks gave {findings}, all explained.", findings=count)
    return _("The checks found nothing.")
