"""Generated requests, valid and not, against our own document on our own server."""

import os
import subprocess
import sys
from pathlib import Path

from tests.helpers.web import serving

CHECKS = "not_a_server_error,status_code_conformance,response_schema_conformance"


def test_no_request_gives_a_server_error(make_run, save_pack):
    save_pack()
    make_run("national")
    examples = os.environ.get("BURNBOOK_FUZZ_EXAMPLES", "15")
    with serving("workspace") as address:
        command = [
            Path(sys.executable).with_name("schemathesis"),
            "run",
            f"{address}/api/v1/openapi.json",
        ]
        command += ["--checks", CHECKS, "--max-examples", examples, "--seed", "1", "--no-color"]
        command += ["--phases", "examples,coverage,fuzzing", "--request-timeout", "120"]
        outcome = subprocess.run(command, capture_output=True, text=True, timeout=900)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr
    assert "Tested: 27" in outcome.stdout
