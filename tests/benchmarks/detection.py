#!/usr/bin/env python3
"""Measures the monitor on simulated streams: attacks found by their size, false alarms, storage and memory.

Usage: detection.py build/release/bin/gridsplit-cli [CASE...] [--scans 10000]
"""

import argparse
import json
import random
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

QUIET, GAP, LASTS, TRIALS = 30, 14, 8, 50
SIZES = (2, 5, 10, 20, 40)
OF_THE_DATA = {"stealth_attack", "false_data", "replay"}
HEADER = "event,first_scan,last_scan,bus,size\n"

Scan = dict[str, Any]


def rows_of(case: str, table: str) -> list[list[str]]:
    return [
        line.split() for line in case.partition(f"mpc.{table} = [")[2].partition("]")[0].splitlines() if line.strip()
    ]


class Bench:
    def __init__(self, program: str, case: str, folder: Path) -> None:
        self.program, self.case, self.folder = program, case, folder
        self.megabytes: list[float] = []
        subprocess.run([program, "convert", case, "--out", folder / "case.m"], check=True, capture_output=True)
        buses, branches = (rows_of((folder / "case.m").read_text(), table) for table in ("bus", "branch"))
        self.loads = [int(row[0]) for row in buses if row[1] == "1" and float(row[2]) > 5]
        self.near: dict[int, set[int]] = {int(row[0]): set() for row in buses}
        for row in branches:
            for end in row[:2]:
                self.near[int(end)].update(map(int, row[:2]))

    def scans(self, events: str, *flags: str | Path) -> Iterator[Scan]:
        """Notes the program's memory at every thousandth scan."""
        (self.folder / "events.csv").write_text(HEADER + events)
        command = [self.program, "monitor", self.case, "--events", self.folder / "events.csv", "--no-security", *flags]
        with subprocess.Popen([*command, "--json-lines"], stdout=subprocess.PIPE, text=True) as process:
            for number, line in enumerate(process.stdout or [], 1):
                if number % 1000 == 900:
                    resident = re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
                    self.megabytes += [int(size) / 1024 for size in resident]
                yield json.loads(line)

    def trials(self, event: str, size: float) -> list[set[str]]:
        """The kinds of alarm that each of many events raises, at load buses drawn with a fixed seed."""
        draw = random.Random(1)
        buses = {QUIET + GAP * trial: draw.choice(self.loads) for trial in range(TRIALS)}
        rows = [f"{event},{at},{at + LASTS - 1},{bus},{draw.choice([-size, size])}\n" for at, bus in buses.items()]
        alarms = [scan["alarms"] for scan in self.scans("".join(rows), "--no-store")]
        return [
            {
                alarm["kind"]
                for scan in alarms[at - 1 : at + LASTS - 1]
                for alarm in scan
                if self.near[bus].intersection(alarm["buses"])
            }
            for at, bus in buses.items()
        ]

    def detection(self, event: str) -> str:
        cells = []
        for size in SIZES:
            trials = self.trials(event, size)
            named = sum("stealth_attack" in kinds for kinds in trials) / TRIALS
            cells.append(f"{sum(bool(kinds & OF_THE_DATA) for kinds in trials) / TRIALS:.0%} ({named:.0%})")
        return " | ".join(cells)

    def honest(self, scans: int) -> str:
        steps = sum("stealth_attack" in kinds for kinds in self.trials("load_step", 20))
        self.megabytes.clear()
        counts = dict.fromkeys(OF_THE_DATA, 0)
        for scan in self.scans(f"scale,1,{scans},,1\n", "--store", self.folder / "runs.db"):
            for kind in {alarm["kind"] for alarm in scan["alarms"]} & OF_THE_DATA:
                counts[kind] += 1
        stored = (self.folder / "runs.db").stat().st_size / scans / 1000
        memory = ", ".join(f"{self.megabytes[at]:.0f}" for at in (0, len(self.megabytes) // 2, -1))
        alarms = f"{counts['stealth_attack']} | {counts['false_data']} | {counts['replay']}"
        return f"{alarms} | {steps} of {TRIALS} | {stored:.0f} | {memory}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("program")
    parser.add_argument("cases", nargs="*", default=["example:demo", "example:ieee118", "example:pegase1354"])
    parser.add_argument("--scans", type=int, default=10_000)
    args = parser.parse_args()

    honest = []
    print("| Grid | Event | " + " | ".join(map(str, SIZES)) + " |\n|---|---|" + "---|" * len(SIZES))
    for case in args.cases:
        with tempfile.TemporaryDirectory() as folder:
            bench = Bench(args.program, case, Path(folder))
            for event in ("attack", "voltage_attack", "creep"):
                print(f"| {case} | {event} | {bench.detection(event)} |", flush=True)
            honest.append(f"| {case} | {bench.honest(args.scans)} |")
    print("\n| Grid | Attack | False data | Replay | Load steps taken for attacks | kB a scan | MB |")
    print("|---|---|---|---|---|---|---|", *honest, sep="\n")


if __name__ == "__main__":
    main()
