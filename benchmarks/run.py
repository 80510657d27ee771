"""Burnbook beside its peers, as the tables of docs/performance.md. Arguments pick the parts."""

import json
import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict
from functools import cached_property, partial
from pathlib import Path

import numpy as np

import burnbook
import peer_openfisca
import peer_polars
import peer_zen
import scaling
import serving
import submission
from job import METHOD, RECORD, fires, read_factors, require_agreement
from measuring import Row, calls, processes, row, shown
from users_files import UsersFiles

PARTS = [
    "record",
    "trace",
    "table",
    "file",
    "xlsx",
    "jsonl",
    "report",
    "intervals",
    "grid",
    "start",
    "build",
    "web",
    "scaling",
]


class Contest(UsersFiles):
    def __init__(self, folder: Path) -> None:
        self.method = burnbook.load().method(METHOD)
        super().__init__(folder, read_factors(self.method))
        self.zen = peer_zen.forms(self.factors).values()
        self.fisca = [
            peer_openfisca.Model(self.factors, by_parameters=one) for one in (False, True)
        ]

    @cached_property
    def large_file(self) -> Path:
        fires(10_000_000, self.factors).write_csv(path := self.folder / "large.csv")
        return path

    def _beside_peers(self, own: Callable[[], object], trace: bool) -> tuple[float, float, dict]:
        """Our time, its ratio to zen-engine's, and the peers' times."""
        ours = {name: one.value for name, one in self.method.evaluate(RECORD).items()}
        arrays = np.array([RECORD["area"]]), np.array([RECORD["biome"]])
        zens = [partial(form, RECORD, *[{"trace": True}] * trace) for form in self.zen]
        fiscas = [partial(model.evaluate, *arrays, trace=trace) for model in self.fisca]
        for action in zens:
            require_agreement("zen-engine", peer_zen.answers(action()), ours)
        for action in fiscas:
            theirs = {name: float(values[0]) for name, values in action().items()}
            require_agreement("OpenFisca", theirs, ours, peer_openfisca.TOLERANCE)
        seconds, *others = calls(own, *zens, *fiscas)
        zen, fisca = min(others[: len(zens)]), min(others[len(zens) :])
        return seconds, seconds / zen, {"zen-engine": shown(zen), "OpenFisca": shown(fisca)}

    def record(self) -> Iterator[Row]:
        evaluate = self.method.evaluate
        ours, ratio, peers = self._beside_peers(lambda: evaluate(RECORD)["CO"].value, trace=False)
        yield row("One record", shown(ours), peers, ratio, "Faster than zen-engine", ratio < 1)
        ours, ratio, peers = self._beside_peers(lambda: evaluate(RECORD).to_dict(), trace=False)
        yield row(
            "The same as a dict, with its notation keys",
            shown(ours),
            peers,
            ratio,
            "Faster than zen-engine",
            ratio < 1,
        )

    def trace(self) -> Iterator[Row]:
        def traced() -> dict:
            return self.method.evaluate(RECORD).to_dict(trace=True)

        ours, ratio, peers = self._beside_peers(traced, trace=True)
        size = len(json.dumps(traced())) / 1000
        figure, met = f"{shown(ours)}, {size:.1f} kB", ratio < 1
        yield row(
            "One record with its full trace", figure, peers, ratio, "Faster than zen-engine", met
        )

    def table(self) -> Iterator[Row]:
        frame, names = fires(1_000_000, self.factors), self.factors.outputs
        by_hand = partial(peer_polars.in_memory, frame, asdict(self.factors))
        arrays = frame["area"].to_numpy(), frame["biome"].to_numpy().astype(str)
        sums = self.method.evaluate_table(frame).select(names).sum().row(0, named=True)
        require_agreement("Polars", by_hand().select(names).sum().row(0, named=True), sums)
        for model in self.fisca:
            theirs = {name: one.sum(dtype=float) for name, one in model.evaluate(*arrays).items()}
            require_agreement("OpenFisca", theirs, sums, peer_openfisca.TOLERANCE)
        ours, polars = calls(partial(self.method.evaluate_table, frame), by_hand)
        fisca = " or ".join(
            map(shown, calls(*(partial(one.evaluate, *arrays) for one in self.fisca)))
        )
        peers = {"Polars": shown(polars), "OpenFisca": fisca}
        yield row(
            "1 million rows in memory, all outputs",
            shown(ours),
            peers,
            ours / polars,
            "Within 1.5×",
            ours <= 1.5 * polars,
        )

    def file(self) -> Iterator[Row]:
        factors, forms = json.dumps(asdict(self.factors)), peer_polars.FORMS
        ours, *others = processes(
            ["-m", "burnbook", "run", METHOD, self.large_file, "--by", "year", "--json"],
            *([peer_polars.__file__, form, self.large_file, factors] for form in forms),
        )
        peers = {f"Polars {form}": one for form, one in zip(forms, others, strict=True)}
        groups = json.loads(ours.printed)["groups"]
        years = {group["by"]["year"]: group["totals"] for group in groups}
        for theirs in (year for peer in peers.values() for year in json.loads(peer.printed)):
            totals = years[theirs.pop("year")]
            require_agreement(
                "Polars", theirs, {name: one["value"] for name, one in totals.items()}
            )
        ratio = ours.seconds / min(peers.values()).seconds
        met = ratio <= 1.25 and ours.megabytes < 600
        work = "10 million CSV rows to totals by year, whole process"
        yield row(work, str(ours), peers, ratio, "Within 1.25×, under 600 MB", met)

    def start(self) -> Iterator[Row]:
        calc = ["-m", "burnbook", "calc", METHOD, "area=100", "biome=boreal"]
        registry = ["-c", "import pint; pint.UnitRegistry(); print()"]
        ours, pint = (one.seconds for one in processes(calc, registry))
        yield row(
            "`burnbook calc`, warm start",
            shown(ours),
            {"Pint's registry alone": shown(pint)},
            ours / pint,
            "Under 300 ms",
            ours < 0.3,
        )

    def build(self) -> Iterator[Row]:
        ours = submission.build(self.folder)
        work = "A build of 35 years, two sources and both conventions"
        yield row(work, str(ours), {}, None, "Under 30 s", ours.seconds < 30)

    def web(self) -> Iterator[Row]:
        rate = serving.requests_per_second(self.folder, self.factors)
        work = f"The API's `evaluate`, {serving.CLIENTS} clients on loopback"
        yield row(work, f"{rate:,.0f} requests/s", {}, None, "500 requests/s", rate >= 500)


def print_table(headings: Row, rows: Iterable[Row]) -> None:
    print(f"\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    for cells in rows:
        print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parts = sys.argv[1:] or PARTS
    with tempfile.TemporaryDirectory() as folder:
        os.environ["BURNBOOK_CACHE"] = os.path.join(folder, "cache")
        # A warm start has its bytecode, as an installed package does.
        os.environ.update(
            PYTHONPYCACHEPREFIX=os.path.join(folder, "bytecode"), PYTHONDONTWRITEBYTECODE=""
        )
        contest = Contest(Path(folder))
        rows = (one for part in parts if part != "scaling" for one in getattr(contest, part)())
        print_table(["Work", "Burnbook", "Peers", "Ratio to the fastest", "Target"], rows)
        if "scaling" in parts:
            grown = scaling.rows(Path(folder), contest.large_file, contest.factors)
            print_table(["Work", "Once", "Ten times as much", "Time grows"], grown)


if __name__ == "__main__":
    main()
