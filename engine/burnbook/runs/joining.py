"""The shares of a run's files, joined into its result."""

from collections.abc import Iterator, Sequence

from burnbook.errors import InputError, Location, Problem, counted, listing, quoted, suggest
from burnbook.evaluation.totals.with_intervals import totals_of
from burnbook.knowledge.rulesets.model import Notice
from burnbook.runs.one_file import Job, Share
from burnbook.runs.result import Run


def join_shares(job: Job, shares: Sequence[Share]) -> Run:
    """In the order of the files, so that the result is the same wherever each was evaluated."""
    whole, graph = shares[0], job.evaluator.graph
    unmatched = list(_unmatched(shares))
    for share in shares[1:]:
        for part in ("summary", "rejects", "tally", "repeats"):
            getattr(whole, part).merge(getattr(share, part))
    tally, counts = whole.tally, whole.tally.counts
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
    if not counts.used:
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
                "rows-rejected", f"Left out of the totals: {problem.location}: {problem.message}."
            )
        )
    whole.repeats.report(tally)
    total, groups, spread = totals_of(whole.summary, job.evaluator.records, job.uncertainty)
    for notice in spread.notices() if spread else ():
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
    )


def _unmatched(shares: Sequence[Share]) -> Iterator[Problem]:
    """Each value of a filter that is in no row of any of the files."""
    for tests in zip(*(share.filters for share in shares), strict=True):
        seen = {form: cell for test in tests for form, cell in test.seen.items()}
        for form, value in tests[0].wanted.items():
            if seen and form not in seen:
                values = sorted(filter(None, seen.values()))
                cure = (
                    f"Its values: {listing(values)}."
                    if value.isdigit()
                    else suggest(value, values, "Its values")
                )
                yield Problem(
                    "no-match", f"no row has {quoted(value)} as its {tests[0].name}", cure
                )
