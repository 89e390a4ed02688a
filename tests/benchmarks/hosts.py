#!/usr/bin/env python3
"""Runs one study on one host and on two, which are network namespaces that talk TCP, with and without a delay.

Usage, as root: hosts.py build/release/bin/gridsplit-cli security CASE

The namespaces are joined to each other alone, and are removed at the end.
"""

import collections
import contextlib
import fcntl
import json
import math
import os
import select
import struct
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ranks import peak_megabytes, span, timed

ADDRESSES = ("10.0.0.1", "10.0.0.2")
ANSWER = ("status", "objective", "verdict", "buses", "contingencies")
REPEATS = 3
ROUND_TRIP_SECONDS = 0.010
LAN_ROUND_TRIP_SECONDS, LAN_BYTES_PER_SECOND = 1e-4, 1.25e9
TUNSETIFF, IFF_TUN, IFF_NO_PI = 0x400454CA, 0x0001, 0x1000
MTU = 65000
# Stands in for ssh. A host name of its own keeps Open MPI from taking the ranks for neighbours.
AGENT = """#!/bin/sh
address=$1
shift
exec ip netns exec "{prefix}$address" unshare --uts sh -c "hostname host-${{address##*.}}; $*"
"""


def ip(*words: str) -> None:
    subprocess.run(["ip", *words], check=True)


def carry(source: int, sink: int, delay: float, is_over: threading.Event) -> None:
    """Hands each packet on after the delay. Unlike netem, it needs no kernel module."""
    packets: collections.deque[tuple[float, bytes]] = collections.deque()
    while not is_over.is_set():
        if select.select([source], [], [], max(0, packets[0][0] - time.monotonic()) if packets else 0.1)[0]:
            packets.append((time.monotonic() + delay, os.read(source, MTU)))
        while packets and packets[0][0] <= time.monotonic():
            os.write(sink, packets.popleft()[1])


@contextlib.contextmanager
def two_hosts(round_trip: float) -> Iterator[list[str]]:
    """Gives the start of a command that launches ranks on them."""
    prefix = f"gridsplit-{os.getpid()}-"
    spaces = [prefix + address for address in ADDRESSES]
    with contextlib.ExitStack() as stack:
        for space in spaces:
            ip("netns", "add", space)
            stack.callback(ip, "netns", "delete", space)
        if round_trip == 0:
            ip("-n", spaces[0], "link", "add", "wire", "type", "veth", "peer", "wire", "netns", spaces[1])
        else:
            ends = [stack.enter_context(open("/dev/net/tun", "r+b", buffering=0)).fileno() for _ in spaces]
            for end, space in zip(ends, spaces, strict=True):
                name = f"wire{os.getpid()}"
                fcntl.ioctl(end, TUNSETIFF, struct.pack("16sH", name.encode(), IFF_TUN | IFF_NO_PI))
                ip("link", "set", name, "netns", space, "name", "wire", "mtu", str(MTU))
        for space, address in zip(spaces, ADDRESSES, strict=True):
            ip("-n", space, "address", "add", f"{address}/24", "dev", "wire")
            for link in ("lo", "wire"):
                ip("-n", space, "link", "set", link, "up")
        is_over = threading.Event()
        for source, sink in (ends, ends[::-1]) if round_trip > 0 else ():
            carrier = threading.Thread(target=carry, args=(source, sink, round_trip / 2, is_over))
            carrier.start()
            stack.callback(carrier.join)
        stack.callback(is_over.set)
        agent = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "agent"
        agent.write_text(AGENT.format(prefix=prefix))
        agent.chmod(0o700)
        settings = {"plm_rsh_agent": agent, "pml": "ob1", "btl": "self,tcp", "mpi_yield_when_idle": 1}
        settings |= {"btl_tcp_if_include": "wire", "oob_tcp_if_include": "wire"}
        yield [
            *("ip", "netns", "exec", spaces[0], "mpirun", "--allow-run-as-root", "--bind-to", "none"),
            *(word for name, value in settings.items() for word in ("--mca", name, str(value))),
            *("--host", ",".join(ADDRESSES)),
        ]


def run(study: list[str], count: int, round_trip: float) -> Any:
    with two_hosts(round_trip) as hosts:
        return json.loads(timed([*hosts, "-n", str(count), *study])[1])


def project(alone: Any, near: Any, far: Any) -> None:
    """Amdahl's law, with log2 N round trips for each that two ranks wait for, and all traffic reaching every rank."""
    repeated = min(max(2 * near["seconds"] - alone["seconds"], 0), alone["seconds"])
    least_wait = [min(rank["waiting_seconds"] for rank in result["ranks"]) for result in (near, far)]
    round_trips = max(least_wait[1] - least_wait[0], 0) / ROUND_TRIP_SECONDS
    traffic = sum(rank["bytes_sent"] for rank in near["ranks"])
    share = repeated / alone["seconds"]
    print(f"\n{share:.0%} is repeated, with {round_trips:.0f} round trips and {traffic / 1e6:.1f} MB.")
    for count in (4, 16, 64):
        network = round_trips * math.log2(count) * LAN_ROUND_TRIP_SECONDS + traffic / LAN_BYTES_PER_SECOND
        seconds = repeated + (alone["seconds"] - repeated) / count + network
        print(f"On {count} hosts that projects to {alone['seconds'] / seconds:.1f} times as fast as one.")


def main() -> None:
    study = [str(Path(sys.argv[1]).resolve()), *sys.argv[2:], "--threads", "1", "--json", "--no-store"]
    print("| Hosts | Round trip (ms) | Solver (s) | In exchanges (s) | Sent (MB) | Memory (MB) | Same answer |")
    print("|---|---|---|---|---|---|---|")
    layouts = [(1, 0.0), (2, 0.0), (2, ROUND_TRIP_SECONDS)]
    # They take turns, so that a drift of the machine's speed meets them alike.
    turns = [[run(study, *layout) for layout in layouts] for _ in range(REPEATS)]
    results = [sorted(runs, key=lambda each: each["seconds"])[REPEATS // 2] for runs in zip(*turns, strict=True)]
    for (count, round_trip), result in zip(layouts, results, strict=True):
        with two_hosts(0) as hosts:
            memory = peak_megabytes([*hosts, "-n", str(count)], study)
        cells = [
            f"{count} | {1000 * round_trip:.0f} | {result['seconds']:.2f}",
            span([rank["waiting_seconds"] for rank in result["ranks"]], ".2f"),
            span([rank["bytes_sent"] / 1e6 for rank in result["ranks"]], ".1f"),
            span(memory, ".0f"),
            "yes" if all(result.get(field) == results[0].get(field) for field in ANSWER) else "NO",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)
    project(*results)


if __name__ == "__main__":
    main()
