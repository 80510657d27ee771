"""The shares of a run's files, merged into its result."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from burnbook.activity.formats import File
from burnbook.activity.screening import filters
from burnbook.errors import InputError, Location, Problem, counted, quoted, some_of
from burnbook.evaluation.totals import pack_account
from burnbook.evaluation.totals.with_intervals import changes_of, totals_of
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import fold_name
from burnbook.runs.input_files import same_contents
from burnbook.runs.job import Job, Share
from burnbook.runs.result import Run
from burnbook.translation import said

_YEARS_NAMED = 30


def merge_shares(job: Job, shares: Sequence[Share], files: Sequence[File] = ()) -> Run:
    """In the order of the files, so that the result is the same wherever each was evaluated."""
    whole, graph = shares[0], job.evaluator.graph
    unmatched = list(filters.unmatched([share.filters for share in shares if share.filters]))
    for share in shares[1:]:
        for part in ("summary", "rejects", "tally", "repeats", "cover", "perimeters"):
            getattr(whole, part).merge(getattr(share, part))
    tally, counts = whole.tally, whole.tally.counts
    cover, notices = job.cover.result(whole.cover) if job.cover else (None, [])
    if cover and not cover["classes"] and not whole.rejects.causes and cover["total"]:
        message = f"no row lies on land of {job.mapping.get('cover')['raster']} that has a class"
        raise InputError(
            Problem("no-rows", message, "Check that the map and the rows are of one place.")
        )
    if whole.rejects.causes and not (job.skip_invalid and counts.used):
        cure = (
            ""
            if job.skip_invalid
            else "Correct them, or pass --skip-invalid to go on without them."
        )
        if not whole.has_quantity:
            cure = (
                "No column is read as a quantity: `burnbook inspect` shows the columns, "
                "and --map names one."
            )
        raise whole.rejects.error(
            Problem(
                "bad-rows",
                f"{counts.rejected:,} of {counted(counts.read, 'row')} cannot be used",
                cure,
            )
        )
    if not whole.summary.adder.parts:
        message = (
            f"there are no rows to use: {counts.read:,} read, {counts.filtered:,} filtered, "
            f"{counts.left_out:,} left out"
        )
        cure = (
            "--keep-totals uses rows of totals."
            if counts.left_out
            else "Check the file and the filters."
        )
        raise InputError(*unmatched or [Problem("no-rows", message, cure, Location(whole.name))])
    for problem in unmatched:
        tally.warn(Notice(problem.code, f"{problem.message}. {problem.cure}"))
    for problem in whole.rejects.summary():
        tally.warn(
            Notice(
                "rows-rejected",
                said(
                    "Left out of the totals: {fault}.",
                    fault=f"{problem.location}: {problem.message}",
                ),
            )
        )
    whole.repeats.report(tally)
    whole.perimeters.report(tally)
    for number, join in enumerate(job.joins):
        uses = sum((share.taken.get(number, Counter()) for share in shares), Counter[int]())
        for notice in join.findings(uses, all_were_asked=not counts.filtered):
            tally.warn(notice)
    for notice in same_contents(files):
        tally.warn(notice)
    total, groups, spread = totals_of(whole.summary, job.evaluator.records, job.uncertainty)
    changes = changes_of(whole.summary, graph, total)
    for notice in (
        *(spread.notices() if spread else ()),
        *pack_account.notices(changes, graph),
        *_missing_years(whole),
        *_moved_columns(shares),
        *notices,
    ):
        tally.warn(notice)
    return Run(
        graph.name,
        total.rows,
        total.totals,
        tuple(groups),
        tally.warnings(),
        counts,
        whole.rejects.frame(),
        graph.ruleset.packs,
        spread,
        total.activity,
        tuple(changes),
        graph.basis.copy(),
        dict(sorted(sum((share.rejected_years for share in shares), Counter[int]()).items())),
        cover,
    )


def _moved_columns(shares: Sequence[Share]) -> Iterator[Notice]:
    """Headings that differ only in their digits, as by their year, are the same."""

    def words(heading: str) -> str:
        return re.sub(r"[\d ]", "", fold_name(heading))

    for place, heading in shares[0].placed.items():
        others = (one for one in shares if words(one.placed.get(place, heading)) != words(heading))
        if other := next(others, None):
            message = (
                f"The column {place} is {quoted(heading)} in {shares[0].name}, but "
                f"{quoted(other.placed[place])} in {other.name}. Check that both are meant."
            )
            yield Notice("columns-differ", message)


def _missing_years(whole: Share) -> Iterator[Notice]:
    """Years that were chosen, or that stand far apart, are no series."""
    years = whole.summary.adder.years
    if len(years) < 2 or max(years) - min(years) >= 2 * len(years):
        return
    missing = sorted(set(range(min(years), max(years))) - years)
    if missing and not any(one.selector.input == "year" for one in whole.filters):
        message = (
            f"The series from {min(years)} to {max(years)} has no row for "
            f"{some_of(map(str, missing), _YEARS_NAMED)}. If there was no activity, add a row "
            "with 0 or NO."
        )
        yield Notice("missing-years", message)
