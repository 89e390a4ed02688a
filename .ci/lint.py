#!/usr/bin/env python3
"""Runs clang-format and clang-tidy on the C++ below the given paths (default: all), remembering what passed.

Needs a built tree in build/release, for its compile commands and generated headers.
"""

import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build" / "release"
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "gridsplit" / "tidy"
INCLUDE = re.compile(r'^\s*#\s*include\s+"([^"]+)"', re.MULTILINE)


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout


@cache
def direct_includes(path: Path) -> list[Path]:
    named = (ROOT / name for name in INCLUDE.findall(path.read_text()))
    return [header for header in named if header.is_file()]


def with_headers(source: Path) -> list[Path]:
    found, waiting = {source}, [source]
    while waiting:
        new = set(direct_includes(waiting.pop())) - found
        found |= new
        waiting += new
    return sorted(found)


def tidy(source: Path, setting: str) -> bool:
    digest = hashlib.sha256(setting.replace(str(ROOT), "").encode())
    for path in with_headers(source):
        digest.update(path.read_bytes())
    stamp = PASSED / digest.hexdigest()
    if stamp.exists():
        return True
    # The commands are GCC's, so clang must pass over the flags that it lacks.
    commands = BUILD / "lint"
    arguments = ["--quiet", "--extra-arg=-Wno-unknown-warning-option", "--extra-arg=-Wno-error"]
    done = subprocess.run(
        ["clang-tidy", "-p", str(commands), *arguments, str(source)], capture_output=True, text=True, check=False
    )
    if done.returncode == 0:
        stamp.touch()
    else:
        print(done.stdout or done.stderr, flush=True)
    return done.returncode == 0


def compile_commands() -> dict[str, str]:
    entries = json.loads((BUILD / "compile_commands.json").read_text())
    for entry in entries:
        entry["command"] = re.sub(
            r" -(fvect-cost-model=\S+|Werror|Winvalid-pch|include \S+cmake_pch\.hxx)", "", entry["command"]
        )
    # The program that tests the installed package is built by a project of its own.
    outside = ROOT / "tests" / "package" / "outside" / "secure.cpp"
    entries.append({"directory": str(BUILD), "file": str(outside), "command": f"c++ -std=c++20 -I{ROOT} -c {outside}"})
    (BUILD / "lint").mkdir(exist_ok=True)
    (BUILD / "lint" / "compile_commands.json").write_text(json.dumps(entries))
    return {entry["file"]: entry["command"] for entry in entries}


def main() -> int:
    listed = output_of("git", "ls-files", "--cached", "--others", "--exclude-standard", "--", *sys.argv[1:])
    files = [ROOT / name for name in listed.splitlines() if name.endswith((".cpp", ".h")) and (ROOT / name).exists()]
    formatted = subprocess.run(["clang-format", "--dry-run", "--Werror", *files], check=False).returncode == 0

    PASSED.mkdir(parents=True, exist_ok=True)
    commands = compile_commands()
    tool = output_of("clang-tidy", "--version").split("Host CPU")[0] + (ROOT / ".clang-tidy").read_text()
    sources = [path for path in files if path.suffix == ".cpp"]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        clean = list(pool.map(lambda source: tidy(source, tool + commands.get(str(source), "")), sources))
    print(f"clang-format: {'clean' if formatted else 'FAILED'}; clang-tidy: {sum(clean)} of {len(clean)} files clean")
    return int(not (formatted and all(clean)))


if __name__ == "__main__":
    sys.exit(main())
