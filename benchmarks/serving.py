"""16 clients on `evaluate`, against a server of our own on loopback. Every answer is checked."""

import http.client
import json
import math
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from job import METHOD, Factors

CLIENTS, REQUESTS = 16, 400  # of each client


def _client(port: int, factors: Factors, count: int) -> None:
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=30)
    biomes = list(factors.burnt)
    for area in range(count):
        biome = biomes[area % len(biomes)]
        body = json.dumps({"method": METHOD, "inputs": {"area": area, "biome": biome}}).encode()
        connection.request("POST", "/api/v1/evaluate", body, {"Content-Type": "application/json"})
        response = connection.getresponse()
        answer = json.load(response)
        expected = area * factors.burnt[biome] * factors.carbon_fraction * factors.gases["CO"]
        if response.status != 200 or not math.isclose(answer["outputs"]["CO"]["value"], expected):
            raise SystemExit(f"The server answered {response.status}: {answer}")
    connection.close()


def requests_per_second(folder: Path, factors: Factors) -> float:
    command = [sys.executable, "-m", "burnbook", "serve", "--port", "0", "--workspace", str(folder)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            port = int(server.stdout.readline().strip().rstrip("/").rpartition(":")[2])
            _client(port, factors, 10)
            start = time.perf_counter()
            with ThreadPoolExecutor(CLIENTS) as pool:
                list(pool.map(lambda _: _client(port, factors, REQUESTS), range(CLIENTS)))
            return CLIENTS * REQUESTS / (time.perf_counter() - start)
        finally:
            server.terminate()
