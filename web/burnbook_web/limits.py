"""Sizes past which a request is refused. docs/limits.md states the same figures."""

UPLOAD_BYTES = 100_000_000
JSON_BYTES = 5_000_000
JSON_NESTING = 30
BATCH_ROWS = 10_000
BATCH_SECONDS = 30
PAGE_ROWS = 1_000
PACKS = 20  # in one request
TITLE_CHARACTERS = 200
LEAST_TOKEN_CHARACTERS = 16

WORKERS = 2
WAITING_JOBS = 14
JOB_SECONDS = 600
JOB_BYTES = 4_000_000_000  # of memory
JOBS_KEPT = 50  # finished ones
KEPT_SECONDS = 900
