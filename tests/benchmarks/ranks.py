#!/usr/bin/env python3
"""Runs one study on 1, 2 and 4 local single-threaded ranks, and prints a table of time, work, bytes and memory.

Usage: ranks.py build/release/bin/gridsplit-cli dispatch CASE --security corrective
"""

import json
import subprocess
import sys
import time
from collections.abc import Sequence

MPIRUN = [
    *("mpirun", "--oversubscribe", "--allow-run-as-root"),
    *("--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"),
]
REPEATS = 2
# Stands between mpirun and a rank, and tells the rank's peak memory in kB.
WATCHER = """
import os, resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, close_fds=False)
os.write(2, b"peak %d\\n" % resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def timed(command: list[str]) -> tuple[float, str]:
    start = time.perf_counter()
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return time.perf_counter() - start, output


def peak_megabytes(launcher: list[str], study: list[str]) -> list[float]:
    command = [*launcher, sys.executable, "-c", WATCHER, *study]
    errors = subprocess.run(command, check=True, capture_output=True, text=True).stderr
    return [int(line.split()[1]) / 1024 for line in errors.splitlines() if line.startswith("peak ")]


def span(values: Sequence[float], form: str) -> str:
    least, most = format(min(values), form), format(max(values), form)
    return least if least == most else f"{least}–{most}"


def main() -> None:
    study = [*sys.argv[1:], "--threads", "1", "--json", "--no-store"]
    print("| Ranks | Whole job (s) | Solver (s) | In exchanges (s) | Blocks | Sent (MB) | Memory (MB) |")
    print("|---|---|---|---|---|---|---|")
    for count in (1, 2, 4):
        launcher = [*MPIRUN, "-n", str(count)]
        memory = peak_megabytes(launcher, study)
        seconds, output = min(timed([*launcher, *study]) for _ in range(REPEATS))
        result = json.loads(output)
        ranks = result["ranks"]
        cells = [
            f"{count} | {seconds:.2f} | {result['seconds']:.2f}",
            span([rank["waiting_seconds"] for rank in ranks], ".2f"),
            span([rank["blocks"] for rank in ranks], "d"),
            span([rank["bytes_sent"] / 1e6 for rank in ranks], ".1f"),
            span(memory, ".0f"),
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
