"""A real scheduler and two workers, all on loopback."""

import json
import random
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from distributed import Client

import burnbook
from tests.helpers import EXAMPLES

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
FILES, ROWS = 24, 4_000


def until(condition):
    deadline = time.monotonic() + 120
    while not (outcome := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return outcome


@pytest.fixture
def cluster():
    """The workers start in a folder of their own, where the client's paths mean nothing."""
    (folder := Path("cluster").resolve()).mkdir()
    with ExitStack() as stack:

        def start(*arguments):
            command = [
                sys.executable,
                "-m",
                "dask",
                *arguments,
                *LOOPBACK,
                "--scheduler-file",
                "at.json",
            ]
            process = stack.enter_context(
                subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
            )
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0")
        workers = {
            name: start("worker", "--no-nanny", "--nthreads", "1", "--name", name)
            for name in ("first", "second")
        }
        client = stack.enter_context(
            Client(scheduler_file=str(folder / "at.json"), set_as_default=False)
        )
        client.wait_for_workers(2, timeout=120)
        yield client, workers


def test_a_run_loses_no_row_when_a_worker_is_killed(cluster, cli, cli_json, write):
    client, workers = cluster
    rng, files, hectares = random.Random(0), [], 0
    for number in range(FILES):
        rows = [(rng.randint(2008, 2012), rng.randint(1, 99)) for _ in range(ROWS)]
        hectares += sum(area * (0.6 if year >= 2010 else 1) for year, area in rows)
        lines = "".join(f"{year},mediterranean,{area}\n" for year, area in rows)
        files.append(write(f"part-{number}.csv", f"year,biome,area (ha)\n{lines}2010,boreal,-1\n"))
    write("national.yaml", (EXAMPLES / "packs" / "national.yaml").read_bytes())
    run = [
        "run",
        "emep-11b/tier2-carbon",
        *files,
        "--by",
        "year",
        "--pack",
        "national.yaml",
        "--skip-invalid",
    ]
    run += ["--draws", "200", "--activity-uncertainty", "area=20%:independent"]
    command = [
        sys.executable,
        "-m",
        "burnbook",
        *run,
        "--out",
        "spread",
        "--json",
        "--scheduler",
        client.scheduler.address,
    ]
    (victim,) = (
        at for at, one in client.scheduler_info()["workers"].items() if one["name"] == "first"
    )
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        until(
            lambda: len(list(Path().glob(".spread*/rows/*"))) >= 3 and client.processing()[victim]
        )
        workers["first"].kill()
        assert process.poll() is None
        spread = json.loads(process.communicate(timeout=300)[0])
    assert len(client.nthreads()) == 1
    assert (spread["counts"]["used"], spread["counts"]["rejected"]) == (FILES * ROWS, FILES)
    # 15 kg/m2 × 0.75 × 0.25 on each hectare, which the pack cuts to 9 kg/m2 from 2010.
    assert spread["totals"]["biomass_burnt"]["value"] == pytest.approx(hectares * 28_125)
    assert spread == cli_json(*run, "--out", "local")
    hashes = [burnbook.open_run(name).manifest["files"] for name in ("spread", "local")]
    assert hashes[0] == hashes[1]
    cli("verify", "spread")


def test_a_fault_on_a_worker_is_worded_as_at_home(cluster, cli, write):
    run = [
        "run",
        "emep-11b/tier2",
        write("good.csv", "biome,area\nboreal,1\n"),
        write("bad.csv", "area\n1\n"),
    ]
    spread = cli(*run, "--out", "run", "--scheduler", cluster[0].scheduler.address, status=2)
    assert spread.stderr == cli(*run, status=2).stderr
    assert not Path("run").exists()


def test_a_scheduler_that_does_not_answer_is_named(cli, write, monkeypatch):
    monkeypatch.setattr("burnbook.runs.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        result = cli(
            "run", "emep-11b/tier1", write("a.csv", "area\n1\n"), "--scheduler", address, status=2
        )
    assert f"{address} does not answer" in result.stderr
