"""Runs clang-tidy on every C++ file in git, or on those named: tidy.py BUILD [FILE...].

Most of its time goes into library headers, so files that are compiled alike are linted together,
as one translation unit. Files whose private names clash with earlier ones form another unit.
"""

import collections
import concurrent.futures
import json
import os
import pathlib
import re
import shlex
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[1]
MOST_FILES_TOGETHER = 30

Flags = tuple[str, ...]


def compile_flags(build: pathlib.Path) -> dict[pathlib.Path, Flags]:
    """The options that decide what the compiler sees, for each file of the build."""
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(re.sub(r"-include \S*cmake_pch\S*", "", entry["command"]))
        options = tuple(
            word for before, word in zip(words, words[1:])
            if before in ("-isystem", "-include") or re.match(r"-(I|D|std|march|isys|incl)", word))
        source = pathlib.Path(entry["file"])
        is_unity = source.parent.name == "Unity"
        for file in re.findall(r'#include "(.*)"', source.read_text()) if is_unity else [source]:
            flags[pathlib.Path(file).resolve()] = options
    return flags


def groups(files: list[pathlib.Path],
           flags: dict[pathlib.Path, Flags]) -> list[tuple[Flags, list[pathlib.Path]]]:
    outside_the_build = flags[ROOT / "cli" / "compare.cpp"]  # Examples and fuzz targets.
    alike = collections.defaultdict(list)
    for file in files:
        is_program = re.search(r"\bint main\(|BENCHMARK_MAIN|LLVMFuzzer", file.read_text())
        alike[flags.get(file, outside_the_build), file if is_program else file.parent].append(file)
    return [(key[0], members[first:first + MOST_FILES_TOGETHER])
            for key, members in sorted(alike.items(), key=lambda item: -len(item[1]))
            for first in range(0, len(members), MOST_FILES_TOGETHER)]


def clang_tidy(flags: Flags, files: list[pathlib.Path]) -> str:
    """What clang-tidy objects to in these files as one unit; empty if nothing."""
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        for file in files:
            unit.write(f'#include "{file}"  // NOLINT(bugprone-suspicious-include)\n')
        unit.flush()
        done = subprocess.run(
            ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
             f"--header-filter=^{re.escape(str(ROOT))}/",
             unit.name if len(files) > 1 else str(files[0]), "--", *flags, "-ferror-limit=0"],
            capture_output=True, text=True)
    return done.stdout + done.stderr if done.returncode else ""


def lint(flags: Flags, files: list[pathlib.Path]) -> str:
    objections = clang_tidy(flags, files)
    broken = set(re.findall(r"^(.+?):\d+:\d+: error: .*\[clang-diagnostic-error", objections, re.M))
    if not broken or len(files) == 1:
        return objections
    apart = [file for file in files[1:] if str(file) in broken] or files[len(files) // 2:]
    return lint(flags, [file for file in files if file not in apart]) + lint(flags, apart)


def main(build: str, *names: str) -> int:
    tracked = subprocess.check_output(["git", "ls-files", "*.cpp", ":!tests/release"], cwd=ROOT,
                                      text=True)
    files = [ROOT / name for name in names or tracked.splitlines()]
    work = groups(files, compile_flags(pathlib.Path(build)))
    cores = int(os.environ.get("JOBS") or subprocess.check_output(ROOT / "scripts" / "count-cores"))
    with concurrent.futures.ThreadPoolExecutor(cores) as pool:
        objections = [text for text in pool.map(lambda group: lint(*group), work) if text]
    print(*objections, f"clang-tidy: {len(files)} files, {len(objections)} groups failed", sep="\n")
    return 1 if objections else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
